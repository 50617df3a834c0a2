import { html, nothing } from "lit";
import { Action } from "../core/action.js";
import { graphql, hasCode } from "../core/api.js";
import { Page } from "../core/component.js";
import { download } from "../core/download.js";
import { shortened } from "../core/format.js";
import { indent } from "../core/json-text.js";
import { Loader } from "../core/loader.js";
import { navigate, route } from "../core/router.js";
import { editable } from "../core/things.js";
import { findingsOf } from "../editor/findings.js";
import "../editor/document-editor.js";
import { copyButton } from "../parts/copy-button.js";
import { ask } from "../parts/dialog.js";
import { notify } from "../parts/notices.js";
import { failure, loaded } from "../parts/states.js";
import { tabs } from "../parts/templates.js";
import { affordances } from "./affordances.js";
import "./link-graph.js";
import { readThing } from "./read-thing.js";
import { thingFacts } from "./thing-facts.js";
import "./thing-history.js";

/** @import { Thing } from "./read-thing.js" */

const DELETE = "mutation($id: ID!, $if: String) { deleteThing(id: $id, ifRevision: $if) }";

export default class ThingPage extends Page {
  action = new Action(this);
  thing = new Loader(
    this,
    () => [this.parameter("id")],
    (signal) => readThing(this.parameter("id"), signal),
    "renewals",
  );

  /** Only for the number on its tab. */
  findings = new Loader(
    this,
    () => [this.thing.value?.revision],
    async (signal) => (this.thing.value ? findingsOf(this.thing.value.text, signal) : []),
    "never",
  );

  /** @param {Thing} thing */
  async delete({ id, title, revision }) {
    const question = {
      title: `Delete “${shortened(title || id, 80)}”?`,
      text: "Applications will no longer find it.",
      action: "Delete",
    };
    if (!(await ask(question))) return;
    await graphql(DELETE, { id, if: revision }).catch((error) => {
      throw hasCode(error, "CONFLICT") ? new Error("The Thing has just changed, so it was not deleted.") : error;
    });
    notify("Deleted 1 Thing.");
    if (this.isConnected) navigate(route(""));
  }

  render() {
    return html`${this.thing.value === undefined ? html`<h1>Thing</h1>` : nothing}
    ${loaded(this.thing, (thing) => (thing ? this.found(thing) : this.missing()))}`;
  }

  missing() {
    return html`<header>
        <h1>No such Thing</h1>
        <p class="faint">
          <code>${this.parameter("id")}</code> is not registered. It may have been deleted, or have expired.
        </p>
      </header>
      ${this.history(null)}`;
  }

  /** @param {Thing | null} thing */
  history(thing) {
    return html`<thing-history
      .thingId=${this.parameter("id")}
      .older=${this.parameter("before")}
      .chosen=${this.parameter("change")}
      .current=${thing}
      @restored=${() => this.thing.reload()}
    ></thing-history>`;
  }

  /** @param {Thing} thing */
  found(thing) {
    const { id, title, description, text, writable } = thing;
    const findings = this.findings.value?.filter(({ severity }) => severity !== "info").length;
    const views = [
      {
        tab: "",
        label: "Overview",
        show: () =>
          html`<div class="with-aside">
            <div class="stack">${affordances(thing)}</div>
            ${thingFacts(thing)}
          </div>`,
      },
      { tab: "links", label: "Links", show: () => html`<link-graph .thingId=${id}></link-graph>` },
      {
        tab: "text",
        label: html`TD and findings ${findings ? html`<span class="badge warn">${findings}</span>` : nothing}`,
        show: () =>
          html`<document-editor readonly .label=${"Thing Description"} .original=${editable(text)}></document-editor>`,
      },
      { tab: "history", label: "History", show: () => this.history(thing) },
    ];
    const shown = views.find(({ tab }) => tab === this.parameter("tab")) ?? views[0];
    return html`<header class="stack tight">
        <div class="heading">
          <h1><bdi>${shortened(title.trim() || id, 300)}</bdi></h1>
          <div class="row">
            ${copyButton("Copy TD", indent(text))}
            <button class="small" @click=${() => download(`${id}.td.json`, indent(text))}>Download</button>
            ${
              writable
                ? html`<a class="button small" href=${route("edit", { id })}>Edit</a>
                    <button class="small danger" @click=${() => this.action.run(() => this.delete(thing))}>
                      Delete
                    </button>`
                : nothing
            }
          </div>
        </div>
        <p class="row"><code class="faint">${id}</code>${copyButton("Copy id", id)}</p>
        ${description && html`<p dir="auto">${description}</p>`}
      </header>
      ${failure(this.action.error)}
      ${tabs(
        "Views of the Thing",
        views.map(({ tab, label }) => ({ label, href: route("thing", { id, tab }), current: tab === shown.tab })),
      )}
      ${shown.show()}`;
  }
}

customElements.define("thing-page", ThingPage);
