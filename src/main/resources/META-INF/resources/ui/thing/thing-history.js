import { html, nothing } from "lit";
import { graphql } from "../core/api.js";
import { Component, reactive } from "../core/component.js";
import { Loader } from "../core/loader.js";
import { changed } from "../core/router.js";
import { ENTRY_FIELDS, kindBadge } from "../parts/history-entry.js";
import { when } from "../parts/relative-time.js";
import { emptyState, loaded } from "../parts/states.js";
import { pager } from "../parts/templates.js";
import "./thing-change.js";

/** @import { HistoryEntry } from "../parts/history-entry.js" */

const HISTORY = `query($id: ID, $before: String) {
  history(filter: {id: $id}, before: $before, first: 20) { next nodes { ${ENTRY_FIELDS} } }
}`;

/** A Thing's changes, and beside them the one that the address names, or else the newest. */
class ThingHistory extends Component {
  static properties = reactive("thingId", "older", "chosen", "current");
  thingId = "";
  older = "";
  chosen = "";

  /** Null if the Thing is not registered. @type {{revision: string, writable: boolean} | null} */
  current = null;

  changes = new Loader(
    this,
    () => [this.thingId, this.older, this.chosen, this.current?.revision],
    (signal) => this.load(signal),
  );

  /** If the chosen change is further back than this page, the page starts with it. @param {AbortSignal} signal */
  async load(signal) {
    /** @param {string} before @returns {Promise<{before: string, next: string | null, nodes: HistoryEntry[]}>} */
    const read = async (before) => ({
      before,
      ...(await graphql(HISTORY, { id: this.thingId, before: before || null }, signal)).history,
    });
    const page = await read(this.older);
    const isFurther = /^\d+$/.test(this.chosen) && page.next !== null && BigInt(this.chosen) < BigInt(page.next);
    return isFurther ? read(String(BigInt(this.chosen) + 1n)) : page;
  }

  render() {
    return loaded(this.changes, ({ nodes, next, before }) => {
      if (nodes.length === 0) {
        return this.current
          ? emptyState("No history", "The directory keeps no earlier version of this Thing.")
          : nothing;
      }
      const shown = nodes.find(({ revision }) => revision === this.chosen) ?? nodes[0];
      const isLost = this.chosen && shown.revision !== this.chosen && !this.changes.busy;
      return html`${isLost ? html`<p class="warning">The history no longer has revision ${this.chosen}.</p>` : nothing}
        <div class="with-list">
          <div class="stack">
            <ol class="choices" aria-label="Changes">
              ${nodes.map((entry) => item(entry, entry === shown, before))}
            </ol>
            ${pager({
              Newest: before && changed({ before: null, change: null }),
              Older: next !== null && changed({ before: next, change: null }),
            })}
          </div>
          <thing-change .entry=${shown} .current=${this.current}></thing-change>
        </div>`;
    });
  }
}

/** @param {HistoryEntry} entry @param {boolean} isShown @param {string} before */
const item = ({ revision, kind, time, author }, isShown, before) =>
  html`<li>
    <a href=${changed({ change: revision, before })} aria-current=${isShown}>
      <span>${kindBadge(kind)} ${when(time)}</span>
      <small class="faint">Revision ${revision}${author && `, by ${author}`}</small>
    </a>
  </li>`;

customElements.define("thing-history", ThingHistory);
