import { html, nothing } from "lit";
import { graphql, language } from "../core/api.js";
import { Component, reactive } from "../core/component.js";
import { count, duration, secondsAgo } from "../core/format.js";
import { Loader } from "../core/loader.js";
import { changed, navigate, route } from "../core/router.js";
import { titlesOf } from "../core/things.js";
import { ENTRY_FIELDS, versionOf } from "../parts/history-entry.js";
import { when } from "../parts/relative-time.js";
import { loaded } from "../parts/states.js";
import { select, thingName } from "../parts/templates.js";

/** @import { HistoryEntry } from "../parts/history-entry.js" */
/** @typedef {{id: string, title?: string, time: string, isBack?: boolean}} Silent */

const SPANS = [300, 3600, 86_400, 7 * 86_400];
const LISTED = 8;

const SILENT = `query($time: String, $language: String) {
  history(filter: {kind: EXPIRED, since: $time}, first: ${LISTED}) { next nodes { ${ENTRY_FIELDS} } }
  things(filter: {modifiedBefore: $time}, orderBy: {field: MODIFIED, direction: DESC}, first: ${LISTED}) {
    totalCount nodes { id title(language: $language) registration { modified } }
  }
}`;

/** The Things that have expired lately, and those that are still registered but have not been heard from. */
class SilentThings extends Component {
  static properties = reactive("seconds");
  seconds = 0;
  silent = new Loader(
    this,
    () => [this.span],
    (signal) => this.load(signal),
    "renewals",
  );

  get span() {
    return SPANS.includes(this.seconds) ? this.seconds : 86_400;
  }

  /** @param {AbortSignal} signal @returns {Promise<{expired: Silent[], hasMore: boolean, unheard: Silent[], total: number}>} */
  async load(signal) {
    const { history, things } = await graphql(SILENT, { time: secondsAgo(this.span), language }, signal);
    /** @type {HistoryEntry[]} */
    const entries = history.nodes;
    const titles = await titlesOf([...entries.map(versionOf), ...entries.map(({ id }) => ({ id }))], signal);
    return {
      expired: entries.map((entry, n) => ({
        ...entry,
        title: titles[n],
        isBack: titles[entries.length + n] !== undefined,
      })),
      hasMore: history.next !== null,
      unheard: things.nodes.map((/** @type {any} */ thing) => ({ ...thing, time: thing.registration.modified })),
      total: things.totalCount,
    };
  }

  render() {
    const span = duration(this.span);
    const spans = SPANS.map((seconds) => /** @type {[string, string]} */ ([`${seconds}`, duration(seconds)]));
    return html`<header class="heading">
        <h2>Gone silent</h2>
        ${select("Span of time", spans, `${this.span}`, (silent) => navigate(changed({ silent })))}
      </header>
      ${loaded(
        this.silent,
        ({ expired, hasMore, unheard, total }) =>
          html`<section class="card stack tight">
              <h3>Expired within ${span}</h3>
              ${list(expired, "No registration has run out.")}
              ${hasMore ? html`<a href=${changed({ kind: "EXPIRED", before: null })}>List all expiries</a>` : nothing}
            </section>
            <section class="card stack tight">
              <h3>Still registered, but silent for ${span}</h3>
              ${list(unheard, "Every Thing has been heard from.")}
              ${total > LISTED ? html`<a href=${route("", { silent: this.span, sort: "MODIFIED" })}>List all ${count(total, "Thing")}</a>` : nothing}
            </section>`,
      )}`;
  }
}

/** @param {Silent[]} things @param {string} ifNone */
const list = (things, ifNone) =>
  things.length === 0
    ? html`<p class="faint">${ifNone}</p>`
    : html`<ul class="plain">
        ${things.map(
          (thing) =>
            html`<li>
              ${thingName(thing)}<small>${when(thing.time)}</small>
              ${thing.isBack ? html`<span class="badge good">Back</span>` : nothing}
            </li>`,
        )}
      </ul>`;

customElements.define("silent-things", SilentThings);
