import { html, nothing } from "lit";
import { submitting } from "../core/component.js";
import { count } from "../core/format.js";
import { route } from "../core/router.js";
import { notify } from "../parts/notices.js";
import { field, table } from "../parts/templates.js";
import { AdminPage } from "./admin-page.js";

/** @import { FormValues } from "../core/component.js" */
/** @typedef {{name: string, things: number, maxThings: number | null}} Namespace */

const PUT = "mutation($name: String!, $maxThings: Int) { putNamespace(name: $name, maxThings: $maxThings) }";
const DELETE = "mutation($name: String!) { deleteNamespace(name: $name) }";

/** @extends {AdminPage<{namespaces: Namespace[]}>} */
export default class NamespacesPage extends AdminPage {
  constructor() {
    super("{ namespaces { name things maxThings } }");
  }

  /** @param {FormValues} values */
  async add(values) {
    const name = values.text("name");
    if (this.state.value?.namespaces.some((known) => known.name === name))
      throw new Error(`The namespace ${name} exists already.`);
    await this.change(PUT, { name, maxThings: values.number("maxThings") });
  }

  /** @param {Namespace} namespace */
  cells({ name, things, maxThings }) {
    const setQuota = submitting((values) =>
      this.changing.run(async () => {
        await this.change(PUT, { name, maxThings: values.number("maxThings") });
        notify(`Set the quota of ${name}.`);
      }),
    );
    const question = {
      title: `Remove the namespace ${name}?`,
      text: "Its history stays, so do not give its name to another tenant.",
    };
    return [
      html`<strong>${name}</strong>`,
      html`<a href=${route("", { namespace: name })}>${count(things, "Thing")}</a>
        ${maxThings !== null && things >= maxThings ? html`<span class="badge warn">Full</span>` : nothing}`,
      html`<form class="row" @submit=${setQuota}>
        <input
          name="maxThings"
          type="number"
          min="0"
          max="2147483647"
          aria-label="Quota of ${name}"
          placeholder="No limit"
          .value=${`${maxThings ?? ""}`}
        />
        <button class="small">Set</button>
      </form>`,
      name !== "default" && things === 0 ? this.removeButton(question, DELETE, { name }) : nothing,
    ];
  }

  render() {
    return this.frame({
      purpose:
        "Each Thing is in one namespace, and a token sees only those that it is granted. An empty one can be removed.",
      list: ({ namespaces }) =>
        table(
          ["Name", "Things", "Quota", ""],
          namespaces.map((each) => this.cells(each)),
        ),
      noun: "namespace",
      fields: html`<div class="fields">
        ${field("Name", html`<input name="name" required />`, "Lower-case letters, digits and hyphens.")}
        ${field("Quota", html`<input name="maxThings" type="number" min="0" max="2147483647" placeholder="No limit" />`, "The most Things that it may have.")}
      </div>`,
      add: (values) => this.add(values),
    });
  }
}

customElements.define("namespaces-page", NamespacesPage);
