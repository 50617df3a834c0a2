import { html, nothing } from "lit";
import { keyed } from "lit/directives/keyed.js";
import { reactive, valueOf } from "../core/component.js";
import { duration } from "../core/format.js";
import "../parts/namespace-select.js";
import { emptyState } from "../parts/states.js";
import { field, table } from "../parts/templates.js";
import { AdminPage, taskState } from "./admin-page.js";

/** @import { FormValues } from "../core/component.js" */

/**
 * @typedef {object} Source
 * @property {string} id
 * @property {string} url
 * @property {number} interval
 * @property {string} namespace
 * @property {string | null} credentials
 * @property {string | null} service
 * @property {string | null} lastSuccess
 * @property {string | null} lastError
 */

const ADD = `mutation($url: String!, $interval: Int, $namespace: String, $auth: SourceAuth) {
  addSource(url: $url, interval: $interval, namespace: $namespace, auth: $auth) { id }
}`;
const DELETE = "mutation($id: String!) { deleteSource(id: $id) }";

/** @type {Record<string, {label: string, fields: Record<string, string>}>} */
const CREDENTIALS = {
  "": { label: "None", fields: {} },
  bearer: { label: "Bearer token", fields: { token: "Token" } },
  basic: { label: "User and password", fields: { user: "User", password: "Password" } },
  clientCredentials: {
    label: "OAuth 2 client",
    fields: { tokenUrl: "Token URL", clientId: "Client id", clientSecret: "Client secret", scope: "Scope (optional)" },
  },
};

/** @extends {AdminPage<{sources: Source[]}>} */
export default class SourcesPage extends AdminPage {
  static properties = reactive("credentials");
  credentials = "";

  constructor() {
    super("{ sources { id url interval namespace credentials service lastSuccess lastError } }");
  }

  /** @param {FormValues} values */
  async add(values) {
    const given = Object.fromEntries(
      Object.keys(CREDENTIALS[this.credentials].fields).map((name) => [name, values.text(name)]),
    );
    const auth = this.credentials ? { [this.credentials]: given.token ?? given } : undefined;
    await this.change(ADD, {
      url: values.text("url")?.trim(),
      interval: values.number("interval"),
      namespace: values.text("namespace"),
      auth,
    });
    this.credentials = "";
  }

  /** @param {Source} source */
  cells(source) {
    const { id, url, interval, namespace, credentials, service } = source;
    return [
      html`<span class="address">${url}</span
        >${service ? html`<p class="faint">Found by DNS-SD as ${service}</p>` : nothing}`,
      taskState(source, "Starting"),
      `Every ${duration(interval).replace(/^1 /, "")}`,
      namespace,
      CREDENTIALS[credentials ?? ""].label,
      this.removeButton({ title: "Remove this source?", text: `The Things from ${url} are deleted with it.` }, DELETE, {
        id,
      }),
    ];
  }

  render() {
    const kinds = Object.entries(CREDENTIALS).map(([kind, { label }]) => html`<option value=${kind}>${label}</option>`);
    const secrets = Object.entries(CREDENTIALS[this.credentials].fields).map(([name, label]) => {
      const type = /^token$|password|Secret/.test(name) ? "password" : "text";
      return keyed(
        name,
        field(label, html`<input name=${name} type=${type} ?required=${name !== "scope"} autocomplete="off" />`),
      );
    });
    return this.frame({
      purpose:
        "The directory keeps itself in step with each source. Its operator has to allow the address, in WOTDIR_OUTBOUND_ALLOW.",
      list: ({ sources }) =>
        sources.length === 0
          ? emptyState("No sources yet")
          : table(
              ["Address", "State", "Visits", "Namespace", "Credentials", ""],
              sources.map((each) => this.cells(each)),
            ),
      noun: "source",
      fields: html`<div class="fields">
        ${field("Address", html`<input name="url" required placeholder="https://gateway.example" />`, "A Thing, a directory, a WebThings server, or a did:web identifier.")}
        ${field("Seconds between visits", html`<input name="interval" type="number" min="1" max="2147483647" placeholder="60" />`)}
        <namespace-select></namespace-select>
        ${field(
          "Credentials",
          html`<select @change=${(/** @type {Event} */ event) => (this.credentials = valueOf(event))}>
            ${kinds}
          </select>`,
          "They are never shown again.",
        )}
        ${secrets}
      </div>`,
      add: (values) => this.add(values),
    });
  }
}

customElements.define("sources-page", SourcesPage);
