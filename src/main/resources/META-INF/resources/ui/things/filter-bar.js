import { html, nothing } from "lit";
import { duration, shortened } from "../core/format.js";
import { changed, navigate, route } from "../core/router.js";
import "../parts/search-box.js";
import { select, tabs } from "../parts/templates.js";
import { describeFilter, FIRST_PAGE, NO_FILTERS } from "./filters.js";

const SPANS = [300, 3600, 86_400, 7 * 86_400];

/** @type {[string, string][]} */
const HEARD = [
  ["", "Last heard: any time"],
  ...SPANS.map((span) => /** @type {[string, string]} */ ([`heard ${span}`, `Heard within ${duration(span)}`])),
  ...SPANS.map((span) => /** @type {[string, string]} */ ([`silent ${span}`, `Silent for ${duration(span)}`])),
];

/** The search box, the choice of list or map, and a way to remove each filter. @param {URLSearchParams} filters @param {"" | "map"} page */
export function filterBar(filters, page) {
  const span = ["heard", "silent"].find((name) => filters.has(name));
  /** @param {string} choice */
  const chooseSpan = (choice) => {
    const [name, seconds] = choice.split(" ");
    navigate(changed({ heard: null, silent: null, ...(name && { [name]: seconds }), ...FIRST_PAGE }));
  };
  const views = [
    { label: "List", href: route("", {}, filters), current: page === "" },
    { label: "Map", href: route("map", {}, filters), current: page === "map" },
  ];
  return html`<div class="row toolbar">
      <search-box .value=${filters.get("find") ?? ""} .hint=${"Search titles, descriptions and ids"}></search-box>
      ${select("Last heard", HEARD, span ? `${span} ${filters.get(span)}` : "", chooseSpan)}
      <div class="switch">${tabs("View", views)}</div>
    </div>
    ${chips(filters)}`;
}

/** @param {URLSearchParams} filters */
function chips(filters) {
  const shown = [...filters].filter(([name]) => name !== "find");
  if (shown.length === 0) return nothing;
  return html`<div class="row" role="group" aria-label="Filters in use">
    ${shown.map(([name, value]) => {
      const text = describeFilter(name, value);
      const href = changed({ [name]: filters.getAll(name).filter((other) => other !== value), ...FIRST_PAGE });
      return html`<a class="chip" href=${href} aria-label="Remove ${text}"
        >${shortened(text, 70)} <b aria-hidden="true">×</b></a
      >`;
    })}
    <a href=${changed({ ...NO_FILTERS, ...FIRST_PAGE })}>Clear filters</a>
  </div>`;
}
