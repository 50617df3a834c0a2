import { html, nothing } from "lit";
import { Action } from "../core/action.js";
import { ApiError } from "../core/api.js";
import { Page, reactive, submitting } from "../core/component.js";
import { count } from "../core/format.js";
import { guards } from "../core/router.js";
import { caller } from "../core/session.js";
import "../parts/namespace-select.js";
import { notify } from "../parts/notices.js";
import { failure } from "../parts/states.js";
import { field, table, thingLink } from "../parts/templates.js";
import { chosenFiles, dropped } from "./drop.js";
import { ImportRun } from "./import-run.js";

/** @import { FormValues } from "../core/component.js" */
/** @import { NamedFile } from "./drop.js" */

const CHARSETS = [
  "utf-8",
  "windows-1252",
  "windows-1250",
  "windows-1251",
  "iso-8859-15",
  "shift_jis",
  "euc-kr",
  "gb18030",
  "big5",
];
const MAX_LISTED = 500;

/** Takes files, and imports them when the user has looked at the options. */
export default class ImportPage extends Page {
  static properties = reactive("files", "run");

  /** @type {NamedFile[]} */
  files = [];

  /** @type {ImportRun | undefined} */
  run;

  action = new Action(this);

  takeDropped = () => {
    const { files } = dropped;
    dropped.files = undefined;
    if (files) this.take(files);
  };

  get unsaved() {
    return this.action.busy;
  }

  connectedCallback() {
    super.connectedCallback();
    guards.add(this);
    dropped.addEventListener("drop", this.takeDropped);
    this.takeDropped();
  }

  disconnectedCallback() {
    super.disconnectedCallback();
    guards.delete(this);
    dropped.removeEventListener("drop", this.takeDropped);
    this.stop();
  }

  /** @param {Promise<NamedFile[]> | NamedFile[]} files */
  take(files) {
    if (this.action.busy) return notify("Wait until this import has ended.");
    this.action.run(async () => {
      [this.run, this.files] = [undefined, await files];
      if (this.files.length === 0) throw new Error("The folder holds no JSON files.");
    });
  }

  /** @param {Event} event */
  chosen(event) {
    const input = /** @type {HTMLInputElement} */ (event.target);
    if (input.files) this.take(chosenFiles(input.files));
    input.value = "";
  }

  /** @param {FormValues} values */
  async start(values) {
    const [namespace, charset, modelUrl] = ["namespace", "charset", "modelUrl"].map((name) => values.text(name));
    this.run = new ImportRun({ namespace, charset, modelUrl, compatible: !!values.text("compatible") }, () =>
      this.requestUpdate(),
    );
    await this.run.run(this.files);
    if (!this.run.isStopped) this.files = [];
  }

  stop() {
    if (this.run) this.run.isStopped = true;
  }

  render() {
    const isRunning = this.action.busy && this.run;
    return html`<h1>Import</h1>
      ${isRunning ? nothing : this.dropZone()} ${!isRunning && this.files.length > 0 ? this.options() : nothing}
      ${failure(this.action.error)} ${this.run ? this.outcome(this.run) : nothing}`;
  }

  dropZone() {
    return html`<section class="empty drop">
      <h2>Drop files or a folder here</h2>
      <p class="faint">
        TDs, alone or as an array or JSON Lines; Mozilla WebThings descriptions; Thing Models and SDF files.
      </p>
      <div class="row">
        <label class="button">Choose files<input type="file" class="unseen" multiple @change=${this.chosen} /></label>
        <label class="button"
          >Choose a folder<input type="file" class="unseen" webkitdirectory @change=${this.chosen}
        /></label>
      </div>
    </section>`;
  }

  options() {
    const names = this.files.slice(0, 3).map(({ name }) => name);
    return html`<form class="card stack" @submit=${submitting((values) => this.action.run(() => this.start(values)))}>
      <p>
        <strong>${count(this.files.length, "file")}:</strong> ${names.join(", ")}${this.files.length > 3 ? ", …" : ""}
      </p>
      <div class="fields">
        <namespace-select .unnamed=${"Leave each Thing where it is"}></namespace-select>
        ${field(
          "Encoding",
          html`<select name="charset">
            ${CHARSETS.map((name) => html`<option>${name}</option>`)}
          </select>`,
          "For files that are not Unicode.",
        )}
        ${field(
          "Where the models are published",
          html`<input
            name="modelUrl"
            pattern="[a-zA-Z][a-zA-Z0-9+.\\-]*:.*"
            placeholder="https://example.com/models/"
          />`,
          "For models that refer to each other by absolute addresses.",
        )}
      </div>
      <label class="row"><input type="checkbox" name="compatible" />Refuse a model that has a breaking change</label>
      <div class="row">
        <button class="primary">Import ${count(this.files.length, "file")}</button>
        <span class="faint">A TD replaces the Thing with its id, and a model the one with its path.</span>
      </div>
    </form>`;
  }

  /** @param {ImportRun} run */
  outcome({ named, created, replaced, models, refused, progress, isStopped }) {
    const { busy, error } = this.action;
    const rows = refused.slice(0, MAX_LISTED).map(({ place, error }) => [html`<code>${place}</code>`, reason(error)]);
    return html`<section class="card stack">
        <header class="heading">
          <h2>${busy ? "Importing…" : isStopped || error ? "The import has stopped" : "The import is done"}</h2>
          ${busy ? html`<button @click=${this.stop}>Stop</button>` : nothing}
          ${!busy && caller.reader && created + replaced > 0 ? html`<a class="button" href="#/?sort=MODIFIED">Show the Things</a>` : nothing}
          ${!busy && caller.reader && models > 0 ? html`<a class="button" href="#/models">Show the models</a>` : nothing}
        </header>
        ${busy ? html`<progress aria-label="Progress" value=${progress}></progress>` : nothing}
        <p role=${busy ? "none" : "status"}>
          ${count(created, "new Thing")}, ${count(replaced, "replacement")}, ${count(models, "model")},
          ${refused.length} refused
        </p>
      </section>
      ${
        named.length > 0
          ? html`<details>
              <summary>The ids given to ${count(named.length, "TD")} without one</summary>
              ${table(
                ["File", "Id"],
                named.slice(0, MAX_LISTED).map((each) => [each.place, thingLink(each)]),
              )}
            </details>`
          : nothing
      }
      ${rows.length > 0 ? table(["Refused", "Reason"], rows) : nothing}
      ${refused.length > MAX_LISTED ? html`<p class="faint">Only the first ${MAX_LISTED} are listed.</p>` : nothing}`;
  }
}

/** @param {Error} error */
const reason = (error) =>
  error instanceof ApiError && error.mistakes.length > 0
    ? error.mistakes.slice(0, 5).map(({ field, description }) => html`<div><code>${field}</code> ${description}</div>`)
    : error.message;

customElements.define("import-page", ImportPage);
