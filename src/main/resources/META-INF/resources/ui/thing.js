// One Thing, in the reader's language.
import { exchange, follow, graphql, language } from "./api.js";
import { address, alerts, card, fill, h, route, svg, table, tags } from "./dom.js";
import { indent, lastMember } from "./json.js";
import { map } from "./map.js";

const TEXTS = "title(language: $language) description(language: $language)";
const VALUE = "type unit minimum maximum enum";
const FORMS = "forms { href op }";
const THING = `query($id: ID!, $language: String) {
  things(first: 0) { revision }
  thing(id: $id) {
    id types revision security ${TEXTS} ${FORMS} position { latitude longitude } registration { created modified expires }
    properties { name ${TEXTS} ${FORMS} readOnly writeOnly observable ${VALUE} }
    actions { name ${TEXTS} ${FORMS} input { ${VALUE} } output { ${VALUE} } }
    events { name ${TEXTS} ${FORMS} data { ${VALUE} } }
    securityDefinitions { name scheme }
    links { href rel thing { id title(language: $language) } }
  }
}`;
const MAX_DRAWN = 12;

/** A Thing's revision and its TD as text, or null. @param {string} id */
export async function source(id) {
  const { data, text } = await exchange("query($id: ID!) { thing(id: $id) { revision td } }", { id });
  return data.thing && { revision: String(data.thing.revision), text: indent(lastMember(text, "td")) };
}

/** @param {any} schema */
function value(schema) {
  const { type, unit, minimum, maximum, enum: choices } = schema ?? {};
  const range = (minimum ?? maximum) != null && `${minimum ?? "…"} to ${maximum ?? "…"}`;
  const allowed = Array.isArray(choices) && choices.map((choice) => JSON.stringify(choice)).join(", ");
  return [type, h("p", { class: "faint" }, [range, unit, allowed].filter(Boolean).join(" "))];
}

/** @param {any} affordance */
const named = ({ name, title, description }) => [
  h("strong", {}, title ?? name),
  h("p", { class: "faint" }, [title && name, description].filter(Boolean).join(": ")),
];

/** @param {{forms: {href: string, op: string[]}[]}} holder */
const forms = ({ forms }) => forms.map(({ href, op }) => h("div", {}, address(href), h("p", { class: "faint" }, op.join(", "))));

/** @param {string} title @param {string[]} columns @param {any[]} affordances @param {(affordance: any) => import("./dom.js").Child[]} cells */
const listed = (title, columns, affordances, cells) =>
  affordances.length > 0 &&
  card(title, h("div", { class: "affordances" }, table(["Name", ...columns, "Forms"], affordances.map((each) => [named(each), ...cells(each), forms(each)]))));

/** @param {any[]} links */
function graph(links) {
  const drawn = links.slice(0, MAX_DRAWN);
  const height = 40 * drawn.length;
  const edges = drawn.flatMap(({ rel, href, thing }, n) => {
    const y = 40 * n + 20;
    const name = thing?.title ?? href;
    const label = svg("text", { x: 92, y: y + 12 }, name.length > 28 ? `${name.slice(0, 27)}…` : name);
    return [
      svg("path", { d: `M10 ${height / 2}C45 ${height / 2} 45 ${y} 80 ${y}` }),
      svg("circle", { cx: 80, cy: y, r: 4 }),
      svg("text", { class: "faint", x: 92, y: y - 3 }, rel ?? "link"),
      thing ? svg("a", { href: route("thing", { id: thing.id }) }, label) : label,
    ];
  });
  const others = links.filter((link, n) => !link.thing || n >= MAX_DRAWN).map(({ href }) => h("p", {}, address(href)));
  return card("Links", svg("svg", { viewBox: `0 0 280 ${height}` }, edges, svg("circle", { cx: 10, cy: height / 2, r: 8 })), others);
}

/** @param {string} expires */
function timeLeft(expires) {
  const seconds = Math.max(0, (Date.parse(expires) - Date.now()) / 1000);
  const [size, unit] = /** @type {const} */ ([[86_400, "day"], [3600, "hour"], [60, "minute"]]).find(([size]) => seconds >= 2 * size) ?? [1, "second"];
  return new Intl.RelativeTimeFormat("en").format(Math.round(seconds / size), unit);
}

/** @param {any} thing @param {HTMLElement} expiry */
function facts({ id, types, revision, registration, security, securityDefinitions }, expiry) {
  /** @type {{name: string, scheme: string}[]} */
  const schemes = securityDefinitions;
  const rows = {
    Id: id,
    Types: tags(types),
    Security: schemes.map(({ name, scheme }) => h("div", { class: security.includes(name) ? null : "faint" }, `${name} (${scheme})`)),
    Registered: new Date(registration.created).toLocaleString(),
    "Last heard": new Date(registration.modified).toLocaleString(),
    Expires: expiry,
    Revision: revision,
  };
  return h("dl", { class: "card" }, Object.entries(rows).flatMap(([term, fact]) => [h("dt", {}, term), h("dd", {}, fact)]));
}

/** @type {import("./app.js").Page} */
export async function thing(view, { id }, signal) {
  const { element: problems, attempt } = alerts();
  const expiry = h("span");
  const raw = h("pre");
  const showRaw = () => attempt(async () => fill(raw, (await source(id))?.text));
  const details = h("details", { class: "card", ontoggle: showRaw }, h("summary", {}, "Thing Description"), raw);
  /** @type {any} */
  let shown;
  const tick = () => fill(expiry, shown?.registration.expires ? timeLeft(shown.registration.expires) : "never");

  async function remove() {
    if (!confirm(`Delete ${shown.title}?`)) return;
    await graphql("mutation($id: ID!, $if: String) { deleteThing(id: $id, ifRevision: $if) }", { id, if: shown.revision });
    location.hash = route("");
  }

  async function draw() {
    const { thing, things } = await graphql(THING, { id, language });
    shown = thing;
    tick();
    if (details.open) showRaw();
    fill(view, thing ? page() : [h("h1", {}, "No such Thing"), h("p", {}, `${id} is not registered, or has expired.`)]);
    return things.revision;
  }

  const page = () => [
    h("div", { class: "row" }, h("h1", {}, shown.title), h("a", { class: "button", href: route("edit", { id }) }, "Edit"), h("button", { class: "danger", onclick: () => attempt(remove) }, "Delete")),
    shown.description && h("p", { class: "faint" }, shown.description),
    problems,
    h(
      "div",
      { class: "columns" },
      h(
        "div",
        { class: "stack" },
        listed("Properties", ["Value", "Access"], shown.properties, (p) => [value(p), tags([!p.writeOnly && "read", !p.readOnly && "write", p.observable && "observe"].filter(Boolean))]),
        listed("Actions", ["Input", "Output"], shown.actions, (action) => [value(action.input), value(action.output)]),
        listed("Events", ["Data"], shown.events, (event) => [value(event.data)]),
        shown.forms.length > 0 && card("Forms", forms(shown)),
        details,
      ),
      h("aside", { class: "stack" }, facts(shown, expiry), shown.links.length > 0 && graph(shown.links), map([shown])),
    ),
  ];

  follow({ after: await draw(), thingId: id }, signal, draw);
  // A renewal makes no event, so the Thing is read again when its time seems to be up.
  const clock = setInterval(() => (Date.parse(shown?.registration.expires) <= Date.now() ? attempt(draw) : tick()), 1000);
  if (signal.aborted) clearInterval(clock);
  signal.addEventListener("abort", () => clearInterval(clock));
}
