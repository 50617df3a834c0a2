// The list of Things, with search, facets and paging.
import { follow, graphql, language } from "./api.js";
import { card, fill, h, route, select, tags } from "./dom.js";
import { map } from "./map.js";

const PAGE = `query($filter: ThingFilter, $orderBy: ThingOrder, $after: String, $language: String) {
  things(filter: $filter, orderBy: $orderBy, after: $after, first: 25) {
    totalCount revision pageInfo { hasNextPage endCursor }
    nodes { id types title(language: $language) description(language: $language) position { latitude longitude } }
  }
}`;
const FACETS = "query($filter: ThingFilter) { facets(filter: $filter) { types { value count } protocols { value count } } }";
const SORTS = { TITLE: "By title", ID: "By id", CREATED: "Newest first", MODIFIED: "Last heard first" };
const MAX_FACETS = 12;

const empty = () =>
  card(
    "No Things yet",
    h("p", {}, h("a", { href: route("register") }, "Register a Thing Description"), " by pasting it, or import a folder of them:"),
    h("pre", {}, `wotdir import my-tds/ --to ${new URL("..", location.href).href}`),
    h("p", { class: "faint" }, "For a look around, start the server with --demo."),
  );

/** @param {any} thing */
const entry = (thing) =>
  h(
    "li",
    {},
    h("div", {}, h("a", { href: route("thing", { id: thing.id }) }, thing.title || thing.id), h("p", { class: "faint" }, (thing.description || thing.id).slice(0, 200))),
    h("div", {}, tags(thing.types.slice(0, 4))),
  );

/** Replaces an element's children, and keeps the focus on a link that is still there. @param {HTMLElement} element @param {...import("./dom.js").Child} children */
function redraw(element, ...children) {
  const focused = element.contains(document.activeElement) && document.activeElement?.getAttribute("href");
  fill(element, ...children);
  [...element.querySelectorAll("a")].find((link) => link.getAttribute("href") === focused)?.focus({ preventScroll: true });
}

/** @type {import("./app.js").Page} */
export async function browse(view, parameters, signal) {
  const { q, type, protocol, sort = "TITLE", after } = parameters;
  const filter = { q, type, protocol };
  const orderBy = { field: sort, direction: ["CREATED", "MODIFIED"].includes(sort) ? "DESC" : "ASC" };
  /** @param {Record<string, string | null>} changes */
  const link = (changes) => route("", { ...parameters, after: null, ...changes });
  const heading = h("h1");
  const [list, places, facets] = [1, 2, 3].map(() => h("div", { class: "stack" }));

  /** @param {string} title @param {string} name @param {{value: string, count: number}[]} counts */
  const facet = (title, name, counts) => [
    h("h2", {}, title),
    h("ul", {}, counts.slice(0, MAX_FACETS).map(({ value, count }) => {
      const chosen = parameters[name] === value;
      const attributes = { class: "facet", href: link({ [name]: chosen ? null : value }), "aria-current": chosen };
      return h("li", {}, h("a", attributes, h("span", {}, value), h("span", { class: "faint" }, count.toLocaleString())));
    })),
  ];

  async function drawFacets() {
    const { types, protocols } = (await graphql(FACETS, { filter })).facets;
    const any = types.length + protocols.length > 0;
    redraw(facets, any && h("section", { class: "card" }, facet("Type", "type", types), facet("Protocol", "protocol", protocols)));
  }

  async function drawList() {
    const { nodes, totalCount, pageInfo, revision } = (await graphql(PAGE, { filter, orderBy, after, language })).things;
    const narrowed = q || type || protocol || after;
    fill(heading, `${totalCount.toLocaleString()} ${totalCount === 1 ? "Thing" : "Things"}`);
    redraw(
      list,
      nodes.length ? h("ul", { class: "card things" }, nodes.map(entry)) : narrowed ? card("Nothing matches") : empty(),
      h(
        "div",
        { class: "row" },
        after && h("a", { class: "button", href: link({}) }, "First page"),
        pageInfo.hasNextPage && h("a", { class: "button", href: link({ after: pageInfo.endCursor }) }, "Next page"),
        (q || type || protocol) && h("a", { class: "button", href: route("") }, "Clear filters"),
      ),
    );
    fill(places, map(nodes));
    return revision;
  }

  const words = h("input", { type: "search", "aria-label": "Search", placeholder: "Search titles and descriptions", value: q });
  /** @param {Event} event */
  const search = (event) => {
    event.preventDefault();
    location.hash = link({ q: words.value });
  };
  fill(
    view,
    heading,
    h("form", { class: "row", role: "search", onsubmit: search }, words, h("button", {}, "Search"), select("Order", SORTS, sort, (value) => (location.hash = link({ sort: value })))),
    h("div", { class: "columns" }, list, h("aside", { class: "stack" }, facets, places)),
  );
  const revision = await drawList();
  // The counts take longer than the page in a large directory, so the page does not wait for them.
  drawFacets().catch((error) => fill(facets, h("p", { class: "error" }, error.message)));
  follow({ after: revision }, signal, () => drawList().then(drawFacets));
}
