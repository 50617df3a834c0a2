import { html, nothing } from "lit";
import { Action } from "../core/action.js";
import { hasCode } from "../core/api.js";
import { Component, reactive } from "../core/component.js";
import { download } from "../core/download.js";
import { indent } from "../core/json-text.js";
import { Loader } from "../core/loader.js";
import { changed, replace } from "../core/router.js";
import { caller } from "../core/session.js";
import { editable, readTd, storeTd } from "../core/things.js";
import { ask } from "../parts/dialog.js";
import { isEnd, revisionBefore, versionOf } from "../parts/history-entry.js";
import { notify } from "../parts/notices.js";
import { emptyState, failure, loaded } from "../parts/states.js";
import "../parts/text-diff.js";

/** @import { StoredTd } from "../core/things.js" */
/** @import { HistoryEntry } from "../parts/history-entry.js" */

/** What one change did, and a way back to its version. It emits "restored". */
class ThingChange extends Component {
  static properties = reactive("entry", "current");

  /** @type {HistoryEntry | undefined} */
  entry;

  /** @type {{revision: string, writable: boolean} | null} */
  current = null;

  action = new Action(this);
  versions = new Loader(
    this,
    () => [this.entry?.revision],
    (signal) => this.load(signal),
    "never",
  );

  /** A version that is no longer kept is null. @param {AbortSignal} signal */
  async load(signal) {
    const entry = /** @type {HistoryEntry} */ (this.entry);
    /** @param {string | undefined} revision */
    const read = (revision) =>
      readTd(entry.id, { revision, signal }).catch((error) => (hasCode(error, "GONE") ? null : Promise.reject(error)));
    const [version, earlier] = await Promise.all([
      read(versionOf(entry).revision),
      entry.kind === "UPDATED" ? read(revisionBefore(entry)) : null,
    ]);
    return { entry, version, earlier };
  }

  /** @param {StoredTd} version */
  async restore({ text, revision, namespace }) {
    const { ttl, expires } = JSON.parse(text).registration ?? {};
    if (ttl === undefined && Date.parse(expires) <= Date.now()) {
      throw new Error(
        `This version would be gone at once, since it expires on ${expires}. Download it, and register it with another expiry.`,
      );
    }
    const place = { revision: this.current?.revision, namespace };
    const effect = this.current
      ? "It replaces the present TD, which stays in the history."
      : "The Thing is registered again.";
    if (!(await ask({ title: `Restore revision ${revision}?`, text: effect, action: "Restore" }))) return;
    await storeTd(editable(text), place).catch((error) => {
      throw hasCode(error, "CONFLICT")
        ? new Error("The Thing has just changed, so nothing was restored. Look at that change first.")
        : error;
    });
    notify(`Restored revision ${revision}.`);
    if (this.isConnected) replace(changed({ change: null, before: null }));
    this.emit("restored");
  }

  /** @param {StoredTd} version */
  mayRestore({ revision, namespace }) {
    if (this.current) return this.current.writable && this.current.revision !== revision;
    return caller.writableNamespaces.some((name) => name === "*" || name === namespace);
  }

  render() {
    return loaded(this.versions, ({ entry, version, earlier }) => {
      if (!version) return emptyState("This version is no longer kept");
      const [text, earlierText] = [version, earlier].map((td) => (td ? editable(td.text) : ""));
      const moved = earlier && earlier.namespace !== version.namespace;
      return html`<section class="card stack">
        <header class="heading">
          <h2>${isEnd(entry) ? `The last version, revision ${version.revision}` : `Revision ${version.revision}`}</h2>
          <button @click=${() => download(`${entry.id}-${version.revision}.td.json`, indent(version.text))}>
            Download this version
          </button>
          ${
            this.mayRestore(version)
              ? html`<button class="primary" @click=${() => this.action.run(() => this.restore(version))}>
                  Restore this version
                </button>`
              : nothing
          }
        </header>
        ${failure(this.action.error)}
        ${moved ? html`<p>It moved from the namespace ${earlier.namespace} to ${version.namespace}.</p>` : nothing}
        ${entry.kind === "UPDATED" && !earlier ? html`<p class="faint">The version before is no longer kept.</p>` : nothing}
        <text-diff .older=${isEnd(entry) ? text : earlierText} .newer=${isEnd(entry) ? "" : text}></text-diff>
      </section>`;
    });
  }
}

customElements.define("thing-change", ThingChange);
