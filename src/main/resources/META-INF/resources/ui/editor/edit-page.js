import { html, nothing } from "lit";
import { Action } from "../core/action.js";
import { hasCode } from "../core/api.js";
import { Page, reactive } from "../core/component.js";
import { shortened } from "../core/format.js";
import { isJson } from "../core/json-text.js";
import { Loader } from "../core/loader.js";
import { navigate, route } from "../core/router.js";
import { editable, readTd, storeTd } from "../core/things.js";
import { notify } from "../parts/notices.js";
import { emptyState, failure, loaded } from "../parts/states.js";
import { conflict } from "./conflict.js";
import { editorOf } from "./document-editor.js";

/** @import { StoredTd } from "../core/things.js" */
/** @import { Conflict } from "./conflict.js" */

/** Saves a TD only over the revision that its author has seen. */
export default class EditPage extends Page {
  static properties = reactive("overtaken", "isGone");

  /** @type {Conflict | undefined} */
  overtaken;

  isGone = false;

  /** The revision that the text is based on, if that is not the one that was opened. @type {string | undefined} */
  seen;

  action = new Action(this);
  opened = new Loader(
    this,
    () => [this.parameter("id")],
    (signal) => readTd(this.parameter("id"), { signal }),
    "never",
  );

  /** @param {Parameters<typeof storeTd>[1]} place */
  async save(place) {
    const [id, editor] = [this.parameter("id"), editorOf(this)];
    [this.overtaken, this.isGone] = [undefined, false];
    if (isJson(editor.text) && JSON.parse(editor.text)?.id !== id) {
      throw new Error(`The id has to stay ${id}. For another id, copy the text and register a new Thing.`);
    }
    try {
      await editor.save((td) => storeTd(td, place));
      notify("Saved.");
      if (this.isConnected) navigate(route("thing", { id }));
    } catch (error) {
      if (!hasCode(error, "CONFLICT", "NOT_FOUND")) throw error;
      await this.showConflict();
    }
  }

  async showConflict() {
    const theirs = await readTd(this.parameter("id"));
    this.isGone = theirs === null;
    if (theirs) this.overtaken = { ...theirs, theirs: editable(theirs.text), mine: editable(editorOf(this).text) };
  }

  /** @param {string} text */
  takeTheirs(text) {
    const editor = editorOf(this);
    editor.editor.text = editor.saved = editor.basedOn = text;
    [this.seen, this.overtaken] = [this.overtaken?.revision, undefined];
  }

  render() {
    return html`${this.opened.value?.writable ? nothing : html`<h1>Edit a Thing</h1>`}
    ${loaded(this.opened, (td) => {
      if (!td) return emptyState("No such Thing", `${this.parameter("id")} is not registered.`);
      return td.writable
        ? this.form(td)
        : emptyState("You may not change this Thing", "It has another owner, or you may only read its namespace.");
    })}`;
  }

  /** @param {StoredTd} td */
  form({ title, text, revision, namespace }) {
    const saveOver = (/** @type {string} */ seen) => this.action.run(() => this.save({ revision: seen }));
    const knowsIt = () => this.seen !== undefined || editorOf(this).basedOn === editable(text);
    const save = () => (knowsIt() ? saveOver(this.seen ?? revision) : this.action.run(() => this.showConflict()));
    const again = html`<button @click=${() => this.action.run(() => this.save({ namespace }))}>
      Register it again
    </button>`;
    return html`<header class="heading">
        <h1>Edit <bdi>${shortened(title, 80)}</bdi></h1>
        <a class="button" href=${route("thing", { id: this.parameter("id") })}>Cancel</a>
        <button class="primary" aria-busy=${this.action.busy} @click=${save}>Save</button>
      </header>
      ${failure(this.action.error)}
      ${this.isGone ? failure(new Error("The Thing has been deleted or has expired meanwhile. Nothing was saved."), again) : nothing}
      ${
        this.overtaken
          ? conflict("Someone else has changed this Thing meanwhile.", this.overtaken, saveOver, (theirs) =>
              this.takeTheirs(theirs),
            )
          : nothing
      }
      <document-editor .label=${"Thing Description"} .original=${editable(text)} @run=${save}></document-editor>`;
  }
}

customElements.define("edit-page", EditPage);
