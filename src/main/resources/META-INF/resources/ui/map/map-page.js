import { html, nothing } from "lit";
import { graphql, language } from "../core/api.js";
import { Page, reactive } from "../core/component.js";
import { count } from "../core/format.js";
import { Loader } from "../core/loader.js";
import { changed, replace, route } from "../core/router.js";
import { emptyState, loaded } from "../parts/states.js";
import "../things/facet-panel.js";
import { filterBar } from "../things/filter-bar.js";
import { dependsOn, filtersIn, thingFilter } from "../things/filters.js";
import { ROW_FIELDS, thingsTable } from "../things/things-table.js";
import { around, overlap, parseBox, WORLD } from "./boxes.js";
import { clustersIn } from "./things-map.js";

/** @import { Box } from "./boxes.js" */
/** @import { ThingsMap, View } from "./things-map.js" */
/** @import { ThingRow } from "../things/things-table.js" */

const LISTED = 10;

/** Sorting more than this many for a few rows is not worth the wait. */
const MAX_IN_VIEW = 2000;

const TOTAL = "query($filter: ThingFilter) { things(filter: $filter, first: 0) { totalCount } }";

const ROWS = `query($filter: ThingFilter, $language: String) {
  things(filter: $filter, first: ${LISTED}, orderBy: {field: TITLE}) { nodes { ${ROW_FIELDS} } }
}`;

/** The Things that pass the filters, on a map whose view is in the address. */
export default class MapPage extends Page {
  static properties = reactive("view");

  /** @type {View | undefined} */
  view;

  /** Where the map was last sent. @type {number[] | undefined} */
  start;

  /** The filters that it was sent there for. @type {string | undefined} */
  startedFor;

  overview = new Loader(
    this,
    () => [`${this.filters}`],
    (signal) => this.loadOverview(signal),
    () => dependsOn(this.filters),
  );
  inView = new Loader(
    this,
    () => [`${this.filters}`, this.area],
    (signal) => this.loadInView(signal),
    "renewals",
  );

  get filters() {
    return filtersIn(this.parameters);
  }

  /** The view, within any area that is a filter already. */
  get area() {
    return this.view && overlap(this.view.box, parseBox(this.parameter("bbox")) ?? WORLD)?.join();
  }

  /** @param {AbortSignal} signal @returns {Promise<{filters: string, total: number, placed: number, extent?: Box}>} */
  async loadOverview(signal) {
    const filters = `${this.filters}`;
    const [clusters, { things }] = await Promise.all([
      clustersIn(this.filters, WORLD, 0, signal),
      graphql(TOTAL, { filter: thingFilter(this.filters) }, signal),
    ]);
    const placed = clusters.reduce((sum, cluster) => sum + cluster.count, 0);
    return {
      filters,
      total: things.totalCount,
      placed,
      extent: placed > 0 ? around(clusters.map(({ box }) => box)) : undefined,
    };
  }

  /** @param {AbortSignal} signal @returns {Promise<{total: number, things: ThingRow[]} | null>} */
  async loadInView(signal) {
    if (!this.area) return this.view ? { total: 0, things: [] } : null;
    const filter = { ...thingFilter(this.filters), bbox: this.area };
    const total = (await graphql(TOTAL, { filter }, signal)).things.totalCount;
    const isListed = total > 0 && total <= MAX_IN_VIEW;
    return { total, things: isListed ? (await graphql(ROWS, { filter, language }, signal)).things.nodes : [] };
  }

  /** The map goes to a view that the address brings, and otherwise to the Things of each new filter. @param {Map<string, unknown>} before */
  willUpdate(before) {
    const named = this.parameter("view").split(",").map(Number);
    const isNew = named.length === 3 && named.every(Number.isFinite) && `${named}` !== this.viewText();
    const { filters, extent } = this.overview.value ?? {};
    if (before.has("parameters") && isNew) [this.start, this.startedFor] = [named, `${this.filters}`];
    else if (extent && filters === `${this.filters}` && filters !== this.startedFor)
      [this.start, this.startedFor] = [extent, filters];
  }

  viewText() {
    return this.view && [this.view.latitude, this.view.longitude, this.view.zoom].join();
  }

  /** @param {CustomEvent<View>} event */
  moved({ detail }) {
    this.view = detail;
    replace(changed({ view: this.viewText() }));
  }

  render() {
    const { total, placed, extent } = this.overview.value ?? {};
    const showAll = () => extent && /** @type {ThingsMap} */ (this.querySelector("things-map")).goTo(extent);
    return html`<header class="heading">
        <h1>Map</h1>
        <p class="faint" aria-live="polite">
          ${total === undefined ? nothing : `${placed?.toLocaleString("en")} of ${count(total, "Thing")} ${placed === 1 ? "has" : "have"} a position`}
        </p>
      </header>
      ${filterBar(this.filters, "map")}
      <div class="with-facets">
        <facet-panel .filters=${this.filters}></facet-panel>
        ${
          this.start
            ? html`<div class="stack">
                <things-map .filters=${this.filters} .start=${this.start} @move=${this.moved}></things-map>
                ${loaded(this.inView, (found) => found && this.listed(found, extent && showAll))}
              </div>`
            : loaded(this.overview, () =>
                emptyState(
                  this.filters.size > 0 ? "No Thing that matches has a position" : "No Thing has a position",
                  "A TD gives one with members such as geo:lat and geo:long.",
                ),
              )
        }
      </div>`;
  }

  /** @param {{total: number, things: ThingRow[]}} found @param {(() => unknown) | undefined} showAll */
  listed({ total, things }, showAll) {
    const list = html`<a class="button primary" href=${route("", { bbox: this.area }, this.filters)}
      >Filter by this view</a
    >`;
    return html`<header class="heading">
        <h2 aria-live="polite">${count(total, "Thing")} in view</h2>
        ${showAll ? html`<button @click=${showAll}>Zoom to all</button>` : nothing} ${total > 0 ? list : nothing}
      </header>
      ${things.length > 0 ? thingsTable(things) : nothing}
      ${total > things.length ? html`<p class="faint">To list them all, filter by this view.</p>` : nothing}`;
  }
}

customElements.define("map-page", MapPage);
