import { html, nothing } from "lit";
import { Action } from "../core/action.js";
import { hasCode } from "../core/api.js";
import { Page, reactive, submitting } from "../core/component.js";
import { navigate, route } from "../core/router.js";
import { caller } from "../core/session.js";
import { editable, readTd, storeTd } from "../core/things.js";
import "../parts/namespace-select.js";
import { notify } from "../parts/notices.js";
import { failure } from "../parts/states.js";
import { conflict } from "./conflict.js";
import { editorOf } from "./document-editor.js";
import { TD_TEMPLATES } from "./starting-points.js";

/** @import { Conflict } from "./conflict.js" */

export default class RegisterPage extends Page {
  static properties = reactive("taken");

  /** @type {Conflict | undefined} */
  taken;

  action = new Action(this);

  /** @param {string} template */
  async startFrom(template) {
    const editor = editorOf(this);
    if (await editor.replace(template, "The template")) editor.saved = template;
  }

  /** @param {Parameters<typeof storeTd>[1]} place */
  async register(place) {
    const editor = editorOf(this);
    this.taken = undefined;
    try {
      const id = await editor.save((td) => storeTd(td, place));
      notify(`Registered ${id}.`);
      if (caller.reader && this.isConnected) navigate(route("thing", { id }));
    } catch (error) {
      const theirs = hasCode(error, "CONFLICT") && caller.reader && (await readTd(JSON.parse(editor.text).id));
      if (!theirs) throw error;
      this.taken = {
        revision: theirs.revision,
        writable: theirs.writable,
        theirs: editable(theirs.text),
        mine: editable(editor.text),
      };
    }
  }

  render() {
    const submit = submitting((values) =>
      this.action.run(() => this.register({ namespace: values.text("namespace") })),
    );
    /** @param {string} revision */
    const replace = (revision) => this.action.run(() => this.register({ revision }));
    return html`<form class="stack" @submit=${submit} @run=${() => this.querySelector("form")?.requestSubmit()}>
      <header class="heading">
        <h1>Register a Thing</h1>
        <namespace-select class="inline"></namespace-select>
        <button class="primary" aria-busy=${this.action.busy}>Register</button>
      </header>
      <div class="row" role="group" aria-label="Templates">
        <span class="faint">Start from:</span>
        ${Object.entries(TD_TEMPLATES).map(
          ([label, text]) =>
            html`<button type="button" class="small" @click=${() => this.startFrom(text)}>${label}</button>`,
        )}
      </div>
      ${failure(this.action.error)}
      ${this.taken ? conflict("A Thing with this id is registered already.", this.taken, replace) : nothing}
      <document-editor .label=${"Thing Description"}></document-editor>
    </form>`;
  }
}

customElements.define("register-page", RegisterPage);
