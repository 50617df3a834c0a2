import { html, nothing } from "lit";
import { graphql } from "../core/api.js";
import { Component, reactive } from "../core/component.js";
import { count } from "../core/format.js";
import { Loader } from "../core/loader.js";
import { changed } from "../core/router.js";
import { when } from "../parts/relative-time.js";
import { loaded } from "../parts/states.js";
import "../parts/text-diff.js";
import { modelIn, readModel } from "./model-text.js";

/** @typedef {{number: number, version: string | null, time: string, author: string | null, breaking: import("../core/api.js").Mistake[]}} Version */

const VERSIONS = `query($name: String!, $after: Int) {
  model(name: $name) { versions(after: $after) { number version time author breaking { field description } } }
}`;

/** A model's versions, and for one of them what it changed and what that would break. */
class ModelVersions extends Component {
  static properties = reactive("name", "chosen");
  name = "";
  chosen = 0;

  versions = new Loader(
    this,
    () => [this.name],
    (signal) => this.loadVersions(signal),
    "renewals",
  );
  texts = new Loader(
    this,
    () => [this.name, this.shown?.number],
    (signal) => this.loadTexts(signal),
    "never",
  );

  get shown() {
    return this.versions.value?.find(({ number }) => number === this.chosen) ?? this.versions.value?.[0];
  }

  /** Newest first. They come in parts. @param {AbortSignal} signal */
  async loadVersions(signal) {
    /** @type {Version[]} */
    const all = [];
    for (let known = -1; all.length > known;) {
      known = all.length;
      all.push(...modelIn(await graphql(VERSIONS, { name: this.name, after: all.at(-1)?.number }, signal)).versions);
    }
    return all.reverse();
  }

  /** @param {AbortSignal} signal */
  async loadTexts(signal) {
    const number = this.shown?.number ?? 0;
    const read = async (/** @type {number} */ version) =>
      version > 0 ? ((await readModel(this.name, { version, signal }))?.source ?? "") : "";
    return Promise.all([read(number - 1), read(number)]);
  }

  render() {
    return loaded(
      this.versions,
      (versions) =>
        html`<div class="with-list">
          <ol class="choices" aria-label="Versions">
            ${versions.map((version) => item(version, version === this.shown))}
          </ol>
          ${this.shown ? this.details(this.shown) : nothing}
        </div>`,
    );
  }

  /** @param {Version} version */
  details({ number, breaking }) {
    const list = html`<div class="warning">
      <strong>${count(breaking.length, "change")} would break a consumer of version ${number - 1}:</strong>
      <ul>
        ${breaking.map(({ field, description }) => html`<li><code>${field}</code> ${description}</li>`)}
      </ul>
    </div>`;
    return html`<section class="card stack">
      <h2>Version ${number}</h2>
      ${breaking.length > 0 ? list : number > 1 ? html`<p>Nothing breaks a consumer of version ${number - 1}.</p>` : nothing}
      ${loaded(this.texts, ([older, newer]) => html`<text-diff .older=${older} .newer=${newer}></text-diff>`)}
    </section>`;
  }
}

/** @param {Version} version @param {boolean} isShown */
const item = ({ number, version, time, author, breaking }, isShown) =>
  html`<li>
    <a href=${changed({ version: number })} aria-current=${isShown}>
      <span
        >Version ${number} ${version && `(${version})`}
        ${breaking.length > 0 ? html`<span class="badge warn">Breaking</span>` : nothing}</span
      >
      <small class="faint">${when(time)}${author && `, by ${author}`}</small>
    </a>
  </li>`;

customElements.define("model-versions", ModelVersions);
