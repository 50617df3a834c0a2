// Thing Models: the list, one model with its Things, and making a Thing from it.
import { exchange, graphql } from "./api.js";
import { card, fill, h, route, table } from "./dom.js";
import { editor } from "./editor.js";
import { indent, lastMember } from "./json.js";

const PUT = "mutation($name: String!, $tm: JSON!, $url: String) { putModel(name: $name, tm: $tm, url: $url) }";
const MODEL = `query($name: String!) {
  model(name: $name) { url things { totalCount nodes { id title } } }
}`;

/** @type {import("./app.js").Page} */
export async function models(view) {
  /** @type {{name: string, title?: string, url?: string}[]} */
  const all = (await graphql("{ models { name title url } }")).models;
  const name = h("input", { "aria-label": "Name", placeholder: "Name, such as lamp.tm.json", required: true });
  const { form, buttons } = editor("Thing Model", "", "Store", async (tm) => {
    await graphql(PUT, { name: name.value, tm });
    location.hash = route("model", { name: name.value });
  });
  buttons.prepend(name);
  const rows = all.map((model) => [h("a", { href: route("model", { name: model.name }) }, model.name), model.title, model.url]);
  fill(view, h("h1", {}, "Thing Models"), rows.length > 0 && card("Stored", table(["Name", "Title", "Stands for"], rows)), card("Store a model", form));
}

/** @type {import("./app.js").Page} */
export async function model(view, { name }) {
  const found = (await graphql(MODEL, { name })).model;
  if (!found) throw new Error(`No model has the name ${name}.`);
  /** @param {boolean} resolve */
  const read = async (resolve) =>
    lastMember((await exchange(`query($name: String!) { model(name: $name) { tm(resolve: ${resolve}) } }`, { name })).text, "tm");
  const text = await read(false);
  const names = [...(await read(true).catch(() => text)).matchAll(/\{\{([^{}"]+)\}\}/g)].map((match) => [match[1], ""]);
  const template = JSON.stringify({ placeholders: Object.fromEntries(names), td: {} }, null, 2);

  const making = editor("request", template, "Register a Thing", async (request) => {
    const made = await graphql("mutation($name: String!, $request: JSON!) { instantiate(name: $name, with: $request) { id } }", { name, request });
    location.hash = route("thing", made.instantiate[0]);
  });
  making.area.rows = 8;
  const editing = editor("Thing Model", indent(text), "Save", async (tm) => {
    await graphql(PUT, { name, tm, url: found.url });
    location.reload();
  });
  async function remove() {
    if (!confirm(`Delete the model ${name}?`)) return;
    await graphql("mutation($name: String!) { deleteModel(name: $name) }", { name });
    location.hash = route("models");
  }
  editing.buttons.append(h("button", { type: "button", class: "danger", onclick: () => editing.attempt(remove) }, "Delete"));
  /** @type {{id: string, title: string}[]} */
  const things = found.things.nodes;
  const links = things.map(({ id, title }) => h("li", {}, h("a", { href: route("thing", { id }) }, title)));
  fill(
    view,
    h("h1", {}, name),
    h("div", { class: "columns" }, h("div", { class: "stack" }, card("Make a Thing", making.form), card("The model", editing.form)), card(`Its Things (${found.things.totalCount})`, h("ul", {}, links))),
  );
}
