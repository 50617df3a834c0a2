import { html, nothing } from "lit";
import { graphql } from "../core/api.js";
import { Component, reactive } from "../core/component.js";
import { Loader } from "../core/loader.js";
import { loaded } from "../parts/states.js";
import { FIRST_VALUES } from "./facet-values.js";
import { dependsOn, FACETS, thingFilter } from "./filters.js";

/** @import { FacetCount } from "./facet-values.js" */

const COUNTS = `query($filter: ThingFilter) {
  facets(filter: $filter, limit: ${FIRST_VALUES + 1}) { ${FACETS.map(({ field }) => `${field} { value count }`).join(" ")} }
}`;

const wide = matchMedia("(min-width: 900px)");

/** All facets of the Things that pass the filters. On a narrow screen it starts closed. */
class FacetPanel extends Component {
  static properties = reactive("filters");
  filters = new URLSearchParams();
  resized = () => this.requestUpdate();

  /** @type {Loader<Record<string, FacetCount[]>>} */
  counts = new Loader(
    this,
    () => [`${this.filters}`],
    async (signal) => (await graphql(COUNTS, { filter: thingFilter(this.filters) }, signal)).facets,
    () => dependsOn(this.filters),
  );

  connectedCallback() {
    super.connectedCallback();
    wide.addEventListener("change", this.resized);
  }

  disconnectedCallback() {
    super.disconnectedCallback();
    wide.removeEventListener("change", this.resized);
  }

  render() {
    return html`<details class="facets" ?open=${wide.matches}>
      <summary>Filters</summary>
      ${loaded(this.counts, (counts) => this.groups(counts))}
    </details>`;
  }

  /** @param {Record<string, FacetCount[]>} counts */
  groups(counts) {
    /** @param {(typeof FACETS)[number]} facet */
    const isUseful = ({ parameter, field }) =>
      counts[field].some(
        ({ value }) => parameter !== "namespace" || value !== "default" || this.filters.has(parameter),
      );
    if (!FACETS.some(isUseful)) return html`<p class="faint">There is nothing to filter by.</p>`;
    return FACETS.map((facet) =>
      isUseful(facet)
        ? html`<facet-values .facet=${facet} .first=${counts[facet.field]} .filters=${this.filters}></facet-values>`
        : nothing,
    );
  }
}

customElements.define("facet-panel", FacetPanel);
