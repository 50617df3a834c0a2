import { html, nothing } from "lit";
import { graphql, language } from "../core/api.js";
import { Page, reactive } from "../core/component.js";
import { count } from "../core/format.js";
import { Loader } from "../core/loader.js";
import { changed, navigate } from "../core/router.js";
import { caller } from "../core/session.js";
import { emptyState, loaded } from "../parts/states.js";
import { pager, select } from "../parts/templates.js";
import "./facet-panel.js";
import { filterBar } from "./filter-bar.js";
import { filtersIn, FIRST_PAGE, NO_FILTERS, thingFilter } from "./filters.js";
import "./selection-bar.js";
import { ROW_FIELDS, thingsTable } from "./things-table.js";

/** @import { ThingRow } from "./things-table.js" */
/** @typedef {{hasNextPage: boolean, hasPreviousPage: boolean, startCursor: string, endCursor: string}} PageInfo */
/** @typedef {{totalCount: number, pageInfo: PageInfo, nodes: ThingRow[]}} ThingPage */

const PAGE_SIZE = 25;

const PAGE = `query($filter: ThingFilter, $orderBy: ThingOrder, $after: String, $last: Int, $before: String, $language: String) {
  things(filter: $filter, orderBy: $orderBy, first: ${PAGE_SIZE}, after: $after, last: $last, before: $before) {
    totalCount pageInfo { hasNextPage hasPreviousPage startCursor endCursor } nodes { ${ROW_FIELDS} }
  }
}`;

/** By their names in the address. */
const ORDERS = new Map([
  ["TITLE", { label: "By title", field: "TITLE", direction: "ASC" }],
  ["ID", { label: "By id", field: "ID", direction: "ASC" }],
  ["CREATED", { label: "Newest first", field: "CREATED", direction: "DESC" }],
  ["MODIFIED", { label: "Last heard first", field: "MODIFIED", direction: "DESC" }],
  ["SILENT", { label: "Longest silent first", field: "MODIFIED", direction: "ASC" }],
]);

/** In the address, in place of a cursor. */
const END = "end";

/** The list of Things. */
export default class ThingsPage extends Page {
  static properties = reactive("selected");

  /** It lasts across pages and filters. @type {Map<string, ThingRow>} */
  selected = new Map();

  things = new Loader(
    this,
    () => [`${this.parameters}`],
    (signal) => this.load(signal),
    "renewals",
  );

  /** @param {AbortSignal} signal @returns {Promise<ThingPage>} */
  async load(signal) {
    const { field = "TITLE", direction } = ORDERS.get(this.parameter("sort")) ?? {};
    const before = this.parameter("before");
    const place = before
      ? { last: PAGE_SIZE, before: before === END ? null : before }
      : { after: this.parameter("after") || null };
    const variables = {
      filter: thingFilter(filtersIn(this.parameters)),
      orderBy: { field, direction },
      language,
      ...place,
    };
    /** @type {ThingPage} */
    const page = (await graphql(PAGE, variables, signal)).things;
    const stillSelected = page.nodes.filter(({ id }) => this.selected.has(id));
    if (stillSelected.length > 0) this.setSelected(stillSelected, true);
    return page;
  }

  /** @param {ThingRow[]} things @param {boolean} selected */
  setSelected(things, selected) {
    this.selected = new Map(this.selected);
    things.forEach((thing) => (selected ? this.selected.set(thing.id, thing) : this.selected.delete(thing.id)));
  }

  /** @param {CustomEvent<ThingRow[]>} event */
  done(event) {
    this.setSelected(event.detail, false);
    this.things.reload();
  }

  render() {
    const filters = filtersIn(this.parameters);
    const total = this.things.value?.totalCount;
    const isEmpty = total === 0 && filters.size === 0 && !this.things.busy;
    const orders = [...ORDERS].map(([name, { label }]) => /** @type {[string, string]} */ ([name, label]));
    return html`<header class="heading">
        <h1 aria-live="polite">${total === undefined ? "Things" : count(total, "Thing")}</h1>
        ${isEmpty ? nothing : select("Order", orders, this.parameter("sort") || "TITLE", (sort) => navigate(changed({ sort, ...FIRST_PAGE })))}
      </header>
      ${
        isEmpty
          ? welcome()
          : html`${filterBar(filters, "")}
              <div class="with-facets">
                <facet-panel .filters=${filters}></facet-panel>
                <div class="stack">
                  ${loaded(this.things, (page) => this.list(page))}
                  <selection-bar .things=${[...this.selected.values()]} @done=${this.done}></selection-bar>
                </div>
              </div>`
      }`;
  }

  /** @param {ThingPage} page */
  list({ nodes, totalCount, pageInfo }) {
    if (nodes.length === 0) {
      return totalCount > 0
        ? emptyState(
            "No Thing is left on this page",
            html`<a class="button" href=${changed(FIRST_PAGE)}>First page</a>`,
          )
        : emptyState(
            "No Thing matches",
            "A search finds the beginnings of words in titles and descriptions, and the beginning of an id.",
            html`<a class="button" href=${changed({ ...NO_FILTERS, ...FIRST_PAGE })}>Show all Things</a>`,
          );
    }
    const { hasPreviousPage, hasNextPage, startCursor, endCursor } = pageInfo;
    const selection = { has: (/** @type {string} */ id) => this.selected.has(id), set: this.setSelected.bind(this) };
    return html`${thingsTable(nodes, selection)}
    ${pager({
      First: hasPreviousPage && changed(FIRST_PAGE),
      Previous: hasPreviousPage && changed({ after: null, before: startCursor }),
      Next: hasNextPage && changed({ after: endCursor, before: null }),
      Last: hasNextPage && changed({ after: null, before: END }),
    })}`;
  }
}

const welcome = () =>
  emptyState(
    "No Things yet",
    "Things appear here as soon as they register.",
    caller.writer
      ? html`<div class="row">
            <a class="button primary" href="#/register">Register a Thing</a>
            <a class="button" href="#/import">Import files</a>
          </div>
          <p class="faint">For a look around, start the server with <code>--demo</code>.</p>`
      : nothing,
  );

customElements.define("things-page", ThingsPage);
