import { html } from "lit";
import { Action } from "../core/action.js";
import { Page, submitting } from "../core/component.js";
import { navigate, route } from "../core/router.js";
import { editorOf } from "../editor/document-editor.js";
import { MODEL_TEMPLATE } from "../editor/starting-points.js";
import { ask } from "../parts/dialog.js";
import { notify } from "../parts/notices.js";
import { failure } from "../parts/states.js";
import { field } from "../parts/templates.js";
import { readModel, storeModel } from "./model-text.js";

export default class NewModelPage extends Page {
  action = new Action(this);

  /** @param {string} name @param {string | undefined} url */
  async store(name, url) {
    const question = {
      title: `${name} is stored already`,
      text: "Your text would become its next version.",
      action: "Store",
    };
    if ((await readModel(name)) && !(await ask(question))) return;
    await editorOf(this).save((text) => storeModel({ name, text, url }));
    notify("Stored.");
    if (this.isConnected) navigate(route("model", { name }));
  }

  render() {
    const submit = submitting((values) =>
      this.action.run(() => this.store(values.text("name")?.trim() ?? "", values.text("url"))),
    );
    return html`<form class="stack" @submit=${submit} @run=${() => this.querySelector("form")?.requestSubmit()}>
      <header class="heading">
        <h1>New model</h1>
        <button class="primary" aria-busy=${this.action.busy}>Store</button>
      </header>
      <div class="fields">
        ${field("Name", html`<input name="name" required placeholder="acme/thermometer.tm.json" />`, "It may be a path.")}
        ${field("Stands for", html`<input name="url" type="url" />`, "Optional: the address that it is published at.")}
      </div>
      ${failure(this.action.error)}
      <document-editor .label=${"Thing Model or SDF file"} .original=${MODEL_TEMPLATE}></document-editor>
    </form>`;
  }
}

customElements.define("new-model-page", NewModelPage);
