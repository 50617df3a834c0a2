import { html, nothing } from "lit";
import { graphql } from "../core/api.js";
import { Page } from "../core/component.js";
import { Loader } from "../core/loader.js";
import { changed, route } from "../core/router.js";
import { caller } from "../core/session.js";
import "../parts/search-box.js";
import { emptyState, loaded } from "../parts/states.js";
import { address, pager, table } from "../parts/templates.js";

/** @typedef {{name: string, title: string | null, url: string | null}} ModelRow */

const PAGE_SIZE = 50;

const MODELS = `query($find: String, $after: String) {
  models(filter: {find: $find}, after: $after, limit: ${PAGE_SIZE + 1}) { name title url }
}`;

/** The catalogue of Thing Models. It is read forwards only, so the address has the start of each page so far. */
export default class ModelsPage extends Page {
  /** @type {Loader<ModelRow[]>} */
  models = new Loader(
    this,
    () => [`${this.parameters}`],
    async (signal) =>
      (await graphql(MODELS, { find: this.parameter("find"), after: this.parameters.getAll("after").at(-1) }, signal))
        .models,
    "renewals",
  );

  render() {
    const isEmpty = this.models.value?.length === 0 && this.parameters.size === 0 && !this.models.busy;
    const actions = caller.writer
      ? html`<div class="row">
          <a class="button" href="#/import">Import files</a><a class="button primary" href="#/new-model">New model</a>
        </div>`
      : nothing;
    return html`<header class="heading">
        <h1>Thing Models</h1>
        ${isEmpty ? nothing : actions}
      </header>
      ${
        isEmpty
          ? emptyState(
              "No models yet",
              "A Thing Model describes a type of device, and a Thing can be made from it for each copy.",
              actions,
            )
          : html`<search-box
                .value=${this.parameter("find")}
                .hint=${"Search names, titles, affordances and manufacturers"}
              ></search-box>
              ${loaded(this.models, (models) => this.list(models))}`
      }`;
  }

  /** @param {ModelRow[]} models */
  list(models) {
    if (models.length === 0)
      return emptyState("No model matches", html`<a class="button" href="#/models">Show all models</a>`);
    const [shown, starts] = [models.slice(0, PAGE_SIZE), this.parameters.getAll("after")];
    const hasUrls = shown.some(({ url }) => url);
    const rows = shown.map(({ name, title, url }) => [
      html`<a href=${route("model", { name })}>${name}</a>`,
      html`<bdi>${title}</bdi>`,
      ...(hasUrls ? [url && address(url)] : []),
    ]);
    return html`${table(["Name", "Title", ...(hasUrls ? ["Stands for"] : [])], rows)}
    ${pager({
      Previous: starts.length > 0 && changed({ after: starts.slice(0, -1) }),
      Next: models.length > PAGE_SIZE && changed({ after: [...starts, shown[PAGE_SIZE - 1].name] }),
    })}`;
  }
}

customElements.define("models-page", ModelsPage);
