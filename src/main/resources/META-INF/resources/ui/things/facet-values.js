import { html, nothing } from "lit";
import { repeat } from "lit/directives/repeat.js";
import { graphql } from "../core/api.js";
import { Component, reactive, valueOf } from "../core/component.js";
import { Loader } from "../core/loader.js";
import { changed } from "../core/router.js";
import { loaded } from "../parts/states.js";
import { dependsOn, FACETS, FIRST_PAGE, thingFilter } from "./filters.js";

/** @typedef {{value: string, count: number}} FacetCount */

export const FIRST_VALUES = 5;

/** The directory gives no more than this. */
const MAX_VALUES = 1000;

/** One facet: its most frequent values, and on request all of them with a field to narrow them. */
class FacetValues extends Component {
  static properties = reactive("facet", "first", "filters", "expanded", "typed");
  facet = FACETS[0];
  /** @type {FacetCount[]} */
  first = [];
  filters = new URLSearchParams();
  expanded = false;
  typed = "";

  all = new Loader(
    this,
    () => [this.expanded, `${this.filters}`],
    (signal) => this.loadAll(signal),
    () => dependsOn(this.filters),
  );

  /** @param {AbortSignal} signal @returns {Promise<FacetCount[]>} */
  async loadAll(signal) {
    if (!this.expanded) return this.first;
    const query = `query($filter: ThingFilter) { facets(filter: $filter) { all: ${this.facet.field} { value count } } }`;
    return (await graphql(query, { filter: thingFilter(this.filters) }, signal)).facets.all;
  }

  render() {
    const toggle = html`<button
      class="link"
      aria-expanded=${this.expanded}
      @click=${() => (this.expanded = !this.expanded)}
    >
      ${this.expanded ? "Show fewer" : "Show all"}
    </button>`;
    return html`<section aria-label=${this.facet.label}>
      <h2>${this.facet.label}</h2>
      ${this.expanded ? this.everyValue() : this.list(this.first.slice(0, FIRST_VALUES))}
      ${this.expanded || this.first.length > FIRST_VALUES ? toggle : nothing}
    </section>`;
  }

  everyValue() {
    const typed = this.typed.trim().toLowerCase();
    return html`<input
        type="search"
        aria-label="Narrow the values"
        placeholder="Narrow the values"
        .value=${this.typed}
        @input=${(/** @type {Event} */ event) => (this.typed = valueOf(event))}
      />
      ${loaded(
        this.all,
        (all) =>
          html`${this.list(all.filter(({ value }) => value.toLowerCase().includes(typed)))}
          ${all.length === MAX_VALUES ? html`<small class="faint">Only the 1,000 most frequent are listed.</small>` : nothing}`,
      )}`;
  }

  /** @param {FacetCount[]} counts */
  list(counts) {
    const { parameter } = this.facet;
    const chosen = this.filters.getAll(parameter);
    /** @param {FacetCount} counted */
    const item = ({ value, count }) => {
      const isChosen = chosen.includes(value);
      const values = isChosen ? chosen.filter((other) => other !== value) : [...chosen, value];
      return html`<li>
        <a href=${changed({ [parameter]: values, ...FIRST_PAGE })} aria-current=${isChosen} title=${value}>
          <span>${value}</span> <span class="faint">${count.toLocaleString("en")}</span>
        </a>
      </li>`;
    };
    return html`<ul>
      ${repeat(counts, ({ value }) => value, item)}
    </ul>`;
  }
}

customElements.define("facet-values", FacetValues);
