import { html, nothing } from "lit";
import { Component, reactive } from "../core/component.js";
import { shortened } from "../core/format.js";
import { plainText } from "../core/json-text.js";
import { Loader } from "../core/loader.js";
import { route } from "../core/router.js";
import { titlesOf } from "../core/things.js";

const PAGE_SIZE = 100;
const MAX_LOOKUPS = 200;

/** Whether a value could be a Thing's id. @param {unknown} value @returns {value is string} */
const isUri = (value) =>
  typeof value === "string" && value.length <= 600 && /^[a-z][a-z0-9+.-]*:[^\s\p{Cc}]+$/iu.test(value);

/** A page of rows. A cell that holds the id of a registered Thing links to it. */
class ResultTable extends Component {
  static properties = reactive("table", "start");

  /** @type {import("./tabulate.js").Table} */
  table = { columns: [], rows: [] };

  start = 0;

  titles = new Loader(
    this,
    () => this.candidates(),
    async (signal) => {
      const ids = this.candidates();
      const titles = await titlesOf(
        ids.map((id) => ({ id })),
        signal,
      );
      return new Map(ids.map((id, n) => [id, titles[n]]));
    },
    "never",
  );

  get rows() {
    return this.table.rows.slice(this.start, this.start + PAGE_SIZE);
  }

  /** A column named id comes first, in case there are too many. */
  candidates() {
    const idColumn = this.table.columns.findIndex((name) => name === "id" || name === "@id");
    return [...new Set([...this.rows.map((row) => row[idColumn]), ...this.rows.flat()].filter(isUri))].slice(
      0,
      MAX_LOOKUPS,
    );
  }

  /** @param {Map<string, unknown>} before */
  willUpdate(before) {
    if (before.has("table")) this.start = 0;
  }

  /** @param {unknown} value */
  cell(value) {
    const title = isUri(value) ? this.titles.value?.get(value) : undefined;
    const text = shortened(plainText(value), 300);
    return title === undefined
      ? text
      : html`<a href=${route("thing", { id: String(value) })}>${text}</a>
          <bdi class="faint">${shortened(title, 80)}</bdi>`;
  }

  render() {
    const [total, end] = [this.table.rows.length, this.start + this.rows.length];
    return html`<div class="scrolls" role="region" aria-label="Result" aria-busy=${this.titles.busy} tabindex="0">
        <table class="result">
          <thead>
            <tr>
              ${this.table.columns.map((name) => html`<th scope="col">${name}</th>`)}
            </tr>
          </thead>
          <tbody>
            ${this.rows.map(
              (row) =>
                html`<tr>
                  ${row.map((value) => html`<td>${this.cell(value)}</td>`)}
                </tr>`,
            )}
          </tbody>
        </table>
      </div>
      ${
        total > PAGE_SIZE
          ? html`<div class="row pager">
              <span class="faint">Rows ${this.start + 1} to ${end}</span>
              <button ?disabled=${this.start === 0} @click=${() => (this.start -= PAGE_SIZE)}>Previous</button>
              <button ?disabled=${end === total} @click=${() => (this.start += PAGE_SIZE)}>Next</button>
            </div>`
          : nothing
      }`;
  }
}

customElements.define("result-table", ResultTable);
