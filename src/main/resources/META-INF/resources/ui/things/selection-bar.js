import { html, nothing } from "lit";
import { Action } from "../core/action.js";
import { ApiError, graphql } from "../core/api.js";
import { Component, reactive } from "../core/component.js";
import { download } from "../core/download.js";
import { count } from "../core/format.js";
import { readTd } from "../core/things.js";
import { ask } from "../parts/dialog.js";
import { notify } from "../parts/notices.js";
import { failure } from "../parts/states.js";

/** @import { ThingRow } from "./things-table.js" */

const MAX_BATCH = 1000;

/** What can be done with the selected Things. It emits "done" with those that are to leave the selection. */
class SelectionBar extends Component {
  static properties = reactive("things");
  /** @type {ThingRow[]} */
  things = [];
  action = new Action(this);

  async exportAll() {
    const lines = [];
    for (const { id } of this.things) lines.push((await readTd(id))?.text);
    const found = lines.filter((text) => text !== undefined);
    download("things.jsonl", ...found.map((text) => `${text}\n`));
    notify(`Exported ${count(found.length, "Thing")}.`);
  }

  /** A Thing that has changed since it was shown stays. @param {ThingRow[]} things */
  async deleteAll(things) {
    const title = `Delete ${count(things.length, "Thing")}?`;
    if (!(await ask({ title, text: "Applications will no longer find them.", action: "Delete" }))) return;
    const kept = [];
    for (let start = 0; start < things.length; start += MAX_BATCH) {
      const part = things.slice(start, start + MAX_BATCH);
      const operations = part.map(({ id, revision }) => ({ op: "delete", id, ifRevision: revision }));
      /** @type {{batch: {status: number, problem: {detail: string} | null}[]}} */
      const { batch } = await graphql(
        "mutation($operations: JSON!) { batch(operations: $operations) { status problem } }",
        { operations },
      );
      const gone = part.filter((_, n) => batch[n].status === 204 || batch[n].status === 404);
      for (const [n, { status, problem }] of batch.entries()) {
        const description = status === 412 ? "has changed meanwhile" : (problem?.detail ?? "");
        if (!gone.includes(part[n])) kept.push({ field: part[n].id, description });
      }
      this.emit("done", gone);
    }
    if (kept.length > 0)
      throw new ApiError(`The console could not delete ${count(kept.length, "Thing")}.`, "CONFLICT", kept);
    notify(`Deleted ${count(things.length, "Thing")}.`);
  }

  render() {
    if (this.things.length === 0) return nothing;
    const writable = this.things.filter((thing) => thing.writable);
    const some = writable.length < this.things.length ? ` your ${writable.length}` : "";
    return html`<div class="selection" role="group" aria-label="Selection" aria-busy=${this.action.busy}>
      <div class="row">
        <strong>${this.things.length} selected</strong>
        <button @click=${() => this.action.run(() => this.exportAll())}>Export</button>
        ${
          writable.length > 0
            ? html`<button class="danger" @click=${() => this.action.run(() => this.deleteAll(writable))}>
                Delete${some}
              </button>`
            : nothing
        }
        <button class="link" @click=${() => this.emit("done", this.things)}>Select none</button>
      </div>
      ${failure(this.action.error)}
    </div>`;
  }
}

customElements.define("selection-bar", SelectionBar);
