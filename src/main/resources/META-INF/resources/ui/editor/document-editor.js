import { json, jsonLanguage } from "@codemirror/lang-json";
import { html, nothing } from "lit";
import { Action } from "../core/action.js";
import { Component, reactive } from "../core/component.js";
import { takeDraft } from "../core/drafts.js";
import { count } from "../core/format.js";
import { indent, isJson } from "../core/json-text.js";
import { Loader } from "../core/loader.js";
import { guards } from "../core/router.js";
import { decode } from "../import/decode.js";
import { importDropped } from "../import/drop.js";
import { ask } from "../parts/dialog.js";
import { failure, loaded } from "../parts/states.js";
import "./code-editor.js";
import { completeTerms } from "./completion.js";
import { findingsOf, placed } from "./findings.js";

/** @import { CodeEditor } from "./code-editor.js" */
/** @import { PlacedFinding } from "./findings.js" */

const LANGUAGE = [json(), jsonLanguage.data.of({ autocomplete: completeTerms })];
const PAUSE_MILLIS = 400;
const LABELS = { error: ["bad", "Error"], warning: ["warn", "Warning"], info: ["", "Note"] };

/** A TD or a Thing Model with its findings, which follow the typing. It asks before a change is lost. */
class DocumentEditor extends Component {
  static properties = reactive("original", "checked");
  label = "";

  /** The text to start from. Another one replaces what is in the editor. */
  original = "";

  /** The stored text that its author knows. After a login, that may be older than the original. */
  basedOn = "";

  /** What would not be lost by leaving. */
  saved = "";

  checked = "";
  timer = 0;
  opening = new Action(this);

  findings = new Loader(
    this,
    () => [this.checked],
    async (signal) => {
      const text = this.checked;
      return { text, all: text.trim() ? placed(await findingsOf(text, signal), text) : [] };
    },
    "never",
  );

  get editor() {
    return /** @type {CodeEditor} */ (this.querySelector("code-editor"));
  }

  get text() {
    return this.editor.text;
  }

  get unsaved() {
    return !this.hasAttribute("readonly") && this.text.trim() !== this.saved.trim();
  }

  get draft() {
    const fields = Object.fromEntries(this.inputs.map(({ name, value }) => [name, value]));
    return { text: this.text, basedOn: this.basedOn, fields };
  }

  /** What else is typed in its form. */
  get inputs() {
    return [...(this.closest("form")?.querySelectorAll("input") ?? [])].filter(({ name }) => name);
  }

  connectedCallback() {
    super.connectedCallback();
    guards.add(this);
  }

  disconnectedCallback() {
    super.disconnectedCallback();
    guards.delete(this);
    clearTimeout(this.timer);
  }

  /** @param {Map<string, unknown>} before */
  update(before) {
    super.update(before);
    if (!before.has("original")) return;
    const draft = takeDraft();
    this.saved = this.original;
    this.editor.text = draft?.text ?? this.original;
    this.basedOn = draft?.basedOn ?? this.original;
    if (draft) this.inputs.forEach((input) => (input.value = draft.fields[input.name] ?? input.value));
  }

  updated() {
    const { text, all = [] } = this.findings.value ?? {};
    if (text !== this.text) return;
    const marked = all.filter(({ severity }) => severity !== "info");
    this.editor.mark(
      marked.map(({ from, to, severity, description }) => ({ from, to, severity, message: description })),
    );
  }

  /** Stores the text, and counts it as saved if that works. @template T @param {(text: string) => Promise<T>} store */
  async save(store) {
    const text = (this.checked = this.text);
    if (!text.trim()) throw new Error("The editor is empty.");
    const result = await store(text);
    this.saved = text;
    return result;
  }

  edited() {
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => (this.checked = this.text), this.checked ? PAUSE_MILLIS : 0);
  }

  /** @param {File | undefined} file */
  open(file) {
    if (file) this.opening.run(async () => this.replace(await decode(file), "The file"));
  }

  /** Returns whether the user has agreed. @param {string} text @param {string} source of the text */
  async replace(text, source) {
    const question = { title: "Replace your text?", text: `${source} takes its place.`, action: "Replace" };
    if (this.unsaved && !(await ask(question))) return false;
    this.editor.text = text;
    return true;
  }

  /** One file is opened, and several or a folder are imported. @param {CustomEvent<DataTransfer>} event */
  dropped({ detail }) {
    const isOne = detail.files.length === 1 && !detail.items[0].webkitGetAsEntry()?.isDirectory;
    if (isOne && !this.hasAttribute("readonly")) this.open(detail.files[0]);
    else importDropped(detail);
  }

  /** @param {Event} event */
  chosen(event) {
    const input = /** @type {HTMLInputElement} */ (event.target);
    this.open(input.files?.[0]);
    input.value = "";
  }

  async format() {
    if (!isJson(this.text)) throw new Error("Only well-formed JSON can be laid out.");
    this.editor.text = indent(this.text);
  }

  render() {
    const readonly = this.hasAttribute("readonly");
    const tools = html`<div class="row">
      <label class="button small">Open a file<input type="file" class="unseen" @change=${this.chosen} /></label>
      <button type="button" class="small" @click=${() => this.opening.run(() => this.format())}>Lay out</button>
      <small class="faint keys">Ctrl+Space offers terms, and Ctrl+Enter saves.</small>
    </div>`;
    return html`<div class="with-aside">
      <div class="stack tight">
        <code-editor
          .label=${this.label}
          .hint=${`Paste a ${this.label}, or drop a file here`}
          .readonly=${readonly}
          .language=${LANGUAGE}
          @edit=${this.edited}
          @file=${this.dropped}
        ></code-editor>
        ${readonly ? nothing : tools} ${failure(this.opening.error)}
      </div>
      <section class="card stack tight findings">
        <h2>Findings</h2>
        ${loaded(this.findings, ({ text, all }) => (text.trim() ? this.listed(all) : html`<p class="faint">The text is checked as you type.</p>`))}
      </section>
    </div>`;
  }

  /** @param {PlacedFinding[]} all */
  listed(all) {
    const [errors, warnings] = ["error", "warning"].map(
      (wanted) => all.filter(({ severity }) => severity === wanted).length,
    );
    /** @param {PlacedFinding} finding */
    const item = ({ severity, line, field, description, from, to }) =>
      html`<li>
        <button type="button" @click=${() => this.editor.select(from, to)}>
          <span><span class="badge ${LABELS[severity][0]}">${LABELS[severity][1]}</span> Line ${line}</span>
          <span><code>${field}</code> ${description}</span>
        </button>
      </li>`;
    return html`<p role="status">${count(errors, "error")}, ${count(warnings, "warning")}</p>
      <ul class="choices">
        ${all.map(item)}
      </ul>`;
  }
}

customElements.define("document-editor", DocumentEditor);

/** @param {Element} page */
export const editorOf = (page) => /** @type {DocumentEditor} */ (page.querySelector("document-editor"));
