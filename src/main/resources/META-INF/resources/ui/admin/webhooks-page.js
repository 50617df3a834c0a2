import { html, nothing } from "lit";
import { reactive } from "../core/component.js";
import { copyButton } from "../parts/copy-button.js";
import { emptyState } from "../parts/states.js";
import { field, table, tags } from "../parts/templates.js";
import { AdminPage, taskState } from "./admin-page.js";

/** @import { FormValues } from "../core/component.js" */

/**
 * @typedef {object} Webhook
 * @property {string} id
 * @property {string} callbackURL
 * @property {string[]} types
 * @property {string[]} namespaces
 * @property {boolean} diff
 * @property {string} position
 * @property {string | null} missed
 * @property {string | null} lastSuccess
 * @property {string | null} lastError
 */

const STATE = `{
  webhooks { id callbackURL types namespaces diff position missed lastSuccess lastError }
  namespaces { name }
  things(first: 0) { revision }
}`;
const ADD = `mutation($url: String!, $types: [String!], $namespaces: [String!], $diff: Boolean, $secret: String) {
  addWebhook(callbackURL: $url, types: $types, namespaces: $namespaces, diff: $diff, secret: $secret) { secret }
}`;
const DELETE = "mutation($id: String!) { deleteWebhook(id: $id) }";

/** @type {Record<string, string>} */
const EVENTS = { thing_created: "Registered", thing_updated: "Changed", thing_deleted: "Deleted or expired" };

/** @extends {AdminPage<{webhooks: Webhook[], namespaces: {name: string}[], things: {revision: string}}>} */
export default class WebhooksPage extends AdminPage {
  static properties = reactive("secret");

  /** The one that the directory has just made. @type {string | null} */
  secret = null;

  constructor() {
    super(STATE);
  }

  /** @param {FormValues} values */
  async add(values) {
    const [types, namespaces] = [values.all("types"), values.all("namespaces")];
    if (types.length === 0) throw new Error("Choose at least one kind of event.");
    const variables = {
      url: values.text("url"),
      types,
      namespaces,
      diff: !!values.text("diff"),
      secret: values.text("secret"),
    };
    this.secret = (await this.change(ADD, variables)).addWebhook.secret;
  }

  /** @param {Webhook} webhook @param {string} revision the directory's */
  cells(webhook, revision) {
    const { id, callbackURL, types, namespaces, diff, position, missed } = webhook;
    return [
      html`<span class="address">${callbackURL}</span>`,
      html`${taskState(webhook, "Waiting")} ${missed ? html`<p class="bad">${missed}</p>` : nothing}`,
      BigInt(position) >= BigInt(revision) ? "Up to date" : `Up to revision ${position} of ${revision}`,
      tags([...types.map((type) => EVENTS[type]), ...(diff ? ["With content"] : [])]),
      namespaces.includes("*") ? "All" : tags(namespaces),
      this.removeButton({ title: "Remove this webhook?", text: `${callbackURL} gets no more events.` }, DELETE, { id }),
    ];
  }

  newSecret() {
    if (!this.secret) return nothing;
    return html`<div class="warning row" role="status">
      The new webhook's secret, which is not shown again:
      <code>${this.secret}</code> ${copyButton("Copy the secret", this.secret)}
    </div>`;
  }

  render() {
    const namespaces = this.state.value?.namespaces ?? [];
    /** @type {(name: string, value: string, label: string, checked?: boolean) => unknown} */
    const box = (name, value, label, checked) =>
      html`<label class="row"
        ><input type="checkbox" name=${name} value=${value} ?checked=${checked} />${label}</label
      >`;
    return this.frame({
      purpose:
        "The directory posts each change to a webhook's address. Its operator has to allow that, in WOTDIR_OUTBOUND_ALLOW.",
      list: ({ webhooks, things }) =>
        webhooks.length === 0
          ? emptyState("No webhooks yet")
          : table(
              ["Address", "State", "Delivered", "Events", "Namespaces", ""],
              webhooks.map((each) => this.cells(each, things.revision)),
            ),
      noun: "webhook",
      fields: html`<div class="fields">
          ${field("Address", html`<input name="url" type="url" required placeholder="https://app.example/events" />`)}
          ${field("Secret", html`<input name="secret" type="password" autocomplete="new-password" />`, "Deliveries are signed with it. If empty, one is made.")}
        </div>
        <fieldset>
          <legend>Events</legend>
          ${Object.entries(EVENTS).map(([type, label]) => box("types", type, label, true))}
          ${box("diff", "true", "With content: the TD, or what has changed")}
        </fieldset>
        ${
          namespaces.length > 1
            ? html`<fieldset>
                <legend>Only these namespaces</legend>
                ${namespaces.map(({ name }) => box("namespaces", name, name))}
              </fieldset>`
            : nothing
        }
        ${this.newSecret()}`,
      add: (values) => this.add(values),
    });
  }
}

customElements.define("webhooks-page", WebhooksPage);
