import { html, nothing } from "lit";
import { Action } from "../core/action.js";
import { graphql } from "../core/api.js";
import { Page, submitting } from "../core/component.js";
import { Loader } from "../core/loader.js";
import { currentAddress } from "../core/router.js";
import { caller } from "../core/session.js";
import { ask } from "../parts/dialog.js";
import { when } from "../parts/relative-time.js";
import { failure, loaded } from "../parts/states.js";
import { tabs } from "../parts/templates.js";

/** @import { FormValues } from "../core/component.js" */

/** The state of a source or a webhook changes without a revision. */
const REFRESH_MILLIS = 2000;

/** A list that follows the directory, and a form that adds to it. @template T what its query gives */
export class AdminPage extends Page {
  timer = 0;
  adding = new Action(this);
  changing = new Action(this);

  /** @param {string} query */
  constructor(query) {
    super();
    /** @type {Loader<T>} */
    this.state = new Loader(
      this,
      () => [],
      (signal) => graphql(query, {}, signal),
    );
  }

  connectedCallback() {
    super.connectedCallback();
    this.timer = window.setInterval(() => document.hidden || this.state.refresh(), REFRESH_MILLIS);
  }

  disconnectedCallback() {
    super.disconnectedCallback();
    clearInterval(this.timer);
  }

  /** @param {string} mutation @param {object} variables */
  async change(mutation, variables) {
    const data = await graphql(mutation, variables);
    await this.state.reload();
    return data;
  }

  /** @param {{title: string, text: string}} question @param {string} mutation @param {object} variables */
  removeButton(question, mutation, variables) {
    const remove = async () => (await ask({ ...question, action: "Remove" })) && this.change(mutation, variables);
    return html`<button class="small danger" @click=${() => this.changing.run(remove)}>Remove</button>`;
  }

  /**
   * @param {{purpose: string, list: (state: T) => unknown, noun: string, fields: unknown, add: (values: FormValues) => Promise<unknown>}} parts
   */
  frame({ purpose, list, noun, fields, add }) {
    const { page } = currentAddress();
    const names = caller.admin ? ["Namespaces", "Sources", "Webhooks"] : ["Webhooks"];
    const items = names.map((label) => {
      const name = label.toLowerCase();
      return { label, href: `#/${name}`, current: name === (page === "reach" ? "sources" : page) };
    });
    const submit = submitting((values) => this.adding.run(() => add(values).then(() => values.form.reset())));
    return html`<h1>Administration</h1>
      ${tabs("Parts of the administration", items)}
      <p class="faint">${purpose}</p>
      ${failure(this.changing.error)} ${loaded(this.state, list)}
      <form class="card stack" @submit=${submit}>
        <h2>Add a ${noun}</h2>
        ${fields} ${failure(this.adding.error)}
        <div><button class="primary" aria-busy=${this.adding.busy}>Add</button></div>
      </form>`;
  }
}

/** @param {{lastSuccess: string | null, lastError: string | null}} task @param {string} idle what it is before either */
export const taskState = ({ lastSuccess, lastError }, idle) =>
  html`<span class="badge ${lastError ? "bad" : lastSuccess ? "good" : ""}"
      >${lastError ? "Failing" : lastSuccess ? "Working" : idle}</span
    >
    ${lastSuccess ? html`<small class="faint">Last success ${when(lastSuccess)}</small>` : nothing}
    ${lastError ? html`<p class="bad">${lastError}</p>` : nothing}`;
