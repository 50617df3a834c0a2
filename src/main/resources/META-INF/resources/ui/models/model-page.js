import { html, nothing } from "lit";
import { Action } from "../core/action.js";
import { graphql } from "../core/api.js";
import { Page } from "../core/component.js";
import { Loader } from "../core/loader.js";
import { guards, navigate, route } from "../core/router.js";
import { caller } from "../core/session.js";
import { ask } from "../parts/dialog.js";
import { notify } from "../parts/notices.js";
import { emptyState, failure, loaded } from "../parts/states.js";
import { address, tabs } from "../parts/templates.js";
import "./make-thing.js";
import "./model-editor.js";
import "./model-things.js";
import "./model-versions.js";

/** @typedef {{name: string, title: string | null, url: string | null, writable: boolean}} Model */

const MODEL = "query($name: String!) { model(name: $name) { name title url writable } }";

export default class ModelPage extends Page {
  action = new Action(this);

  /** @type {Loader<Model | null>} */
  model = new Loader(
    this,
    () => [this.parameter("name"), this.parameter("tab")],
    async (signal) => (await graphql(MODEL, { name: this.parameter("name") }, signal)).model,
    "never",
  );

  /** @param {string} name */
  async delete(name) {
    if (!(await ask({ title: `Delete ${name}?`, text: "Its versions go with it. Its Things stay.", action: "Delete" })))
      return;
    await graphql("mutation($name: String!) { deleteModel(name: $name) }", { name });
    notify("Deleted the model.");
    if (!this.isConnected) return;
    guards.clear();
    navigate(route("models"));
  }

  render() {
    const { name, title, url, writable } = this.model.value ?? { name: this.parameter("name") };
    return html`<header class="stack tight">
        <div class="heading">
          <h1><bdi>${title || name}</bdi></h1>
          ${writable ? html`<button class="small danger" @click=${() => this.action.run(() => this.delete(name))}>Delete</button>` : nothing}
        </div>
        <p class="faint">Thing Model <code>${name}</code>${url ? html`, which stands for ${address(url)}` : nothing}</p>
      </header>
      ${failure(this.action.error)}
      ${loaded(this.model, (model) => (model ? this.views(model) : emptyState("No such model", html`<a class="button" href="#/models">Show all models</a>`)))}`;
  }

  /** @param {Model} model */
  views(model) {
    const { name } = model;
    const version = Number(this.parameter("version"));
    const views = [
      ...(caller.writer
        ? [{ tab: "make", label: "Make a Thing", show: () => html`<make-thing .name=${name}></make-thing>` }]
        : []),
      { tab: "text", label: "Text and findings", show: () => html`<model-editor .model=${model}></model-editor>` },
      {
        tab: "versions",
        label: "Versions",
        show: () => html`<model-versions .name=${name} .chosen=${version}></model-versions>`,
      },
      {
        tab: "things",
        label: "Its Things",
        show: () => html`<model-things .name=${name} .parameters=${this.parameters}></model-things>`,
      },
    ];
    const shown = views.find(({ tab }) => tab === this.parameter("tab")) ?? views[0];
    const items = views.map(({ tab, label }) => ({
      label,
      href: route("model", { name, tab }),
      current: tab === shown.tab,
    }));
    return html`${tabs("Views of the model", items)} ${shown.show()}`;
  }
}

customElements.define("model-page", ModelPage);
