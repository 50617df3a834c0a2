import { html, nothing } from "lit";
import { Action } from "../core/action.js";
import { graphql } from "../core/api.js";
import { Component, reactive, submitting } from "../core/component.js";
import { count } from "../core/format.js";
import { isObject } from "../core/json-text.js";
import { Loader } from "../core/loader.js";
import { navigate, route } from "../core/router.js";
import "../parts/namespace-select.js";
import { notify } from "../parts/notices.js";
import { failure, loaded } from "../parts/states.js";
import { field } from "../parts/templates.js";
import { instanceRequest } from "./instance-request.js";
import { modelIn } from "./model-text.js";

/** @import { FormValues } from "../core/component.js" */
/** @import { Placeholder } from "./instance-request.js" */

const NEEDS = "query($name: String!) { model(name: $name) { placeholders { name field type } tm(resolve: true) } }";

const MAKE = `mutation($name: String!, $request: JSON!, $namespace: String) {
  instantiate(name: $name, with: $request, namespace: $namespace) { id }
}`;

const SCHEMES = {
  nosec: "None",
  basic: "User and password",
  digest: "Digest",
  bearer: "Bearer token",
  psk: "Pre-shared key",
};

/** A form for what a model leaves open: its placeholders, and the addresses and security if it has none. */
class MakeThing extends Component {
  static properties = reactive("name");
  name = "";
  action = new Action(this);

  /** @type {Loader<{placeholders: Placeholder[], tm: Record<string, any>}>} */
  model = new Loader(
    this,
    () => [this.name],
    async (signal) => modelIn(await graphql(NEEDS, { name: this.name }, signal)),
    "never",
  );

  /** @param {Placeholder[]} placeholders @param {FormValues} values */
  async make(placeholders, values) {
    const variables = {
      name: this.name,
      request: instanceRequest(placeholders, values),
      namespace: values.text("namespace"),
    };
    const made = (await graphql(MAKE, variables)).instantiate;
    notify(`Registered ${count(made.length, "Thing")}.`);
    if (this.isConnected) navigate(route("thing", { id: made[0].id }));
  }

  render() {
    return loaded(this.model, (model) => this.form(model.placeholders, model.tm));
  }

  /** @param {Placeholder[]} placeholders @param {Record<string, any>} tm */
  form(placeholders, tm) {
    const affordances = ["properties", "actions", "events"].flatMap((kind) =>
      Object.values(isObject(tm[kind]) ? tm[kind] : {}),
    );
    const lacksForms = affordances.some(
      (each) => !each?.forms?.length || each.forms.some((/** @type {any} */ form) => !form.href),
    );
    const hasParts = tm.links?.some((/** @type {any} */ link) => link.rel === "tm:submodel");
    const example = `${tm.base ? "" : "https://device.example/"}${hasParts ? "{part}" : ""}{kind}/{name}`;
    const schemes = Object.entries(SCHEMES).map(([scheme, label]) => html`<option value=${scheme}>${label}</option>`);
    return html`<form
      class="card stack"
      @submit=${submitting((values) => this.action.run(() => this.make(placeholders, values)))}
    >
      ${
        placeholders.length > 0
          ? html`<h2>Placeholders</h2>
              <div class="fields">${placeholders.map(placeholderField)}</div>`
          : nothing
      }
      <h2>The Thing</h2>
      <div class="fields">
        ${field("Id", html`<input name="id" placeholder="urn:example:lamp-1" />`, "If empty, it gets the model's or a new one.")}
        ${field("Title", html`<input name="title" placeholder=${tm.title ?? ""} />`, "If empty, it gets the model's.")}
        ${
          lacksForms || hasParts
            ? field(
                "Address of each affordance",
                html`<input name="href" placeholder=${example} />`,
                "For those without a form. {kind} is properties, actions or events, and {name} is its name.",
              )
            : nothing
        }
        ${
          tm.security
            ? nothing
            : field(
                "Security",
                html`<select name="scheme">
                  ${schemes}
                </select>`,
                "The model names none.",
              )
        }
        <namespace-select></namespace-select>
      </div>
      <details>
        <summary>More</summary>
        ${field("Further members", html`<textarea name="further" rows="4" placeholder='{"registration": {"ttl": 600}}'></textarea>`, "As JSON. They are merged into the TD.")}
      </details>
      ${failure(this.action.error)}
      <div><button class="primary" aria-busy=${this.action.busy}>Register the Thing</button></div>
    </form>`;
  }
}

/** @param {Placeholder} placeholder @param {number} n */
function placeholderField({ name, field: place, type }, n) {
  const input =
    type === "boolean"
      ? html`<select name="value${n}">
          <option>true</option>
          <option>false</option>
        </select>`
      : html`<input name="value${n}" inputmode=${type === "number" || type === "integer" ? "decimal" : "text"} />`;
  const kind = html`<select name="type${n}" aria-label="Type of ${name}">
    <option value="string">As text</option>
    <option value="json">As a number or other JSON</option>
  </select>`;
  return html`<div class="stack tight">
    ${field(name, input, type && type !== "string" ? `In ${place}; of the type ${type}` : `In ${place}`)}
    ${type ? nothing : kind}
  </div>`;
}

customElements.define("make-thing", MakeThing);
