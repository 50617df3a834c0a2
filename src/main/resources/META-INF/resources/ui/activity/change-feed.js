import { createClient } from "graphql-ws";
import { html, nothing } from "lit";
import { base, graphql } from "../core/api.js";
import { Component, reactive } from "../core/component.js";
import { Loader } from "../core/loader.js";
import { authorization } from "../core/login.js";
import { changed, navigate, route } from "../core/router.js";
import { titlesOf } from "../core/things.js";
import { ENTRY_FIELDS, kindBadge, KINDS, versionOf } from "../parts/history-entry.js";
import { when } from "../parts/relative-time.js";
import { emptyState, loaded } from "../parts/states.js";
import { pager, select, table, thingName } from "../parts/templates.js";

/** @import { HistoryEntry } from "../parts/history-entry.js" */
/** @typedef {{next: string | null, entries: (HistoryEntry & {title?: string})[]}} Feed */

const PAGE_SIZE = 30;
const MIN_PAUSE_MILLIS = 500;

const HISTORY = `query($kind: HistoryKind, $before: String) {
  history(filter: {kind: $kind}, before: $before, first: ${PAGE_SIZE}) { next nodes { ${ENTRY_FIELDS} } }
}`;

const EVENTS = "subscription { thingEvents { revision kind: type id: thingId namespace } }";

/** The newest changes, as they happen. The history has their authors; the events serve where it is turned off. */
class ChangeFeed extends Component {
  static properties = reactive("kind", "older", "isPaused");
  kind = "";
  older = "";
  isPaused = false;

  /** Newest first. @type {HistoryEntry[]} */
  heard = [];

  /** By revision. @type {Map<string, string | undefined>} */
  titles = new Map();

  timer = 0;
  unsubscribe = () => {};
  feed = new Loader(
    this,
    () => [this.kind, this.older],
    (signal) => this.load(signal),
  );

  connectedCallback() {
    super.connectedCallback();
    const client = createClient({
      url: `${base}graphql`.replace(/^http/, "ws"),
      connectionParams: authorization,
      retryAttempts: Infinity,
      shouldRetry: () => true,
      retryWait: () => new Promise((wake) => setTimeout(wake, 2000)),
    });
    // Without its events, the feed still follows the history.
    this.unsubscribe = client.subscribe(
      { query: EVENTS },
      { next: ({ data }) => this.hear(data?.thingEvents), error() {}, complete() {} },
    );
  }

  disconnectedCallback() {
    super.disconnectedCallback();
    this.unsubscribe();
    clearTimeout(this.timer);
  }

  /** @param {any} event */
  hear(event) {
    if (!event) return;
    this.heard = [{ ...event, time: new Date().toISOString(), author: null }, ...this.heard.slice(0, PAGE_SIZE - 1)];
    this.timer ||= window.setTimeout(() => {
      this.timer = 0;
      this.feed.refresh();
    }, MIN_PAUSE_MILLIS);
  }

  /** @param {AbortSignal} signal @returns {Promise<Feed>} */
  async load(signal) {
    if (this.isPaused && !this.feed.busy && this.feed.value) return this.feed.value;
    const heard = this.older ? [] : this.heard.filter(({ kind }) => !this.kind || kind === this.kind);
    const variables = { kind: this.kind || null, before: this.older || null };
    const { next, nodes } = (await graphql(HISTORY, variables, signal)).history;
    const keepsHistory =
      nodes.length > 0 || (this.kind !== "" && (await graphql(HISTORY, {}, signal)).history.nodes.length > 0);
    /** @type {HistoryEntry[]} */
    const entries = keepsHistory ? nodes : heard;
    const untitled = entries.filter(({ revision }) => !this.titles.has(revision));
    const titles = await titlesOf(untitled.map(versionOf), signal);
    untitled.forEach(({ revision }, n) => this.titles.set(revision, titles[n]));
    this.titles = new Map(entries.map(({ revision }) => [revision, this.titles.get(revision)]));
    return { next, entries: entries.map((entry) => ({ ...entry, title: this.titles.get(entry.revision) })) };
  }

  togglePause() {
    this.isPaused = !this.isPaused;
    this.feed.refresh();
  }

  render() {
    /** @type {[string, string][]} */
    const kinds = [["", "All changes"], ...Object.entries(KINDS)];
    return html`<header class="heading">
        <h2>Changes</h2>
        ${select("Kind of change", kinds, this.kind, (kind) => navigate(changed({ kind, before: null })))}
        <button @click=${this.togglePause}>${this.isPaused ? "Resume" : "Pause"}</button>
      </header>
      ${loaded(this.feed, ({ entries, next }) =>
        entries.length === 0
          ? emptyState("No changes yet", "They appear here as they happen. A renewal is no change.")
          : html`${changesTable(entries)}
            ${pager({ Newest: this.older && changed({ before: null }), Older: next !== null && changed({ before: next }) })}`,
      )}`;
  }
}

/** Without authentication, no change has an author. @param {Feed["entries"]} entries */
function changesTable(entries) {
  const hasAuthors = entries.some(({ author }) => author);
  const rows = entries.map((entry) => [
    thingName(entry),
    html`<a class="quiet" href=${route("thing", { id: entry.id, tab: "history", change: entry.revision })}
      >${kindBadge(entry.kind)}</a
    >`,
    when(entry.time),
    entry.namespace,
    ...(hasAuthors ? [entry.author ?? nothing] : []),
  ]);
  return table(["Thing", "Change", "When", "Namespace", ...(hasAuthors ? ["By"] : [])], rows);
}

customElements.define("change-feed", ChangeFeed);
