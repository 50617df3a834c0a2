import { html, nothing } from "lit";
import { keyed } from "lit/directives/keyed.js";
import { live } from "lit/directives/live.js";
import { Action } from "../core/action.js";
import { base, exchange } from "../core/api.js";
import { Page, reactive } from "../core/component.js";
import { download } from "../core/download.js";
import { count, shortened } from "../core/format.js";
import { indent, parseExactly, textAt } from "../core/json-text.js";
import { Loader } from "../core/loader.js";
import { navigate, route } from "../core/router.js";
import "../editor/code-editor.js";
import { emptyState, failure, loaded, skeleton } from "../parts/states.js";
import { tabs } from "../parts/templates.js";
import { LANGUAGES } from "./languages.js";
import { forgetQueries, recentQueries, remember } from "./recent.js";
import "./result-table.js";
import { asCsv, tabulate } from "./tabulate.js";

/** @import { CodeEditor } from "../editor/code-editor.js" */
/** @typedef {{json: string, table: import("./tabulate.js").Table, millis: number, error?: Error}} Result */

const MAX_SHOWN_JSON = 100_000;

/**
 * A mutation is run only by a press of Run, and never again by a link, Back or a retry. It may hold a secret, so it is
 * not kept either.
 *
 * @param {string} language
 * @param {string} query
 */
const mayMutate = (language, query) => language === "graphql" && query.includes("mutation");

/** @param {string} language @param {string} query @param {AbortSignal} [signal] @returns {Promise<Result>} */
async function answer(language, query, signal) {
  const began = performance.now();
  const search = `query($query: String!) { result: ${language}(query: $query) }`;
  const { text, data, errors } = await (language === "graphql"
    ? exchange(query, {}, signal)
    : exchange(search, { query }, signal));
  // GraphQL can answer one field and fail at another.
  if (errors.length > 0 && Object.values(data ?? {}).every((value) => value === null)) throw errors[0];
  const millis = Math.round(performance.now() - began);
  const json = language === "graphql" ? textAt(text, "data") : textAt(text, "data", "result");
  return { json, millis, error: errors[0], table: tabulate(language, parseExactly(json)) };
}

/** The query in the address is run, so a result can be bookmarked and Back returns to it. */
export default class QueryPage extends Page {
  static properties = reactive("runs");

  /** Counts the presses of Run. */
  runs = 0;

  /** What was typed in each language. @type {Map<string, string>} */
  drafts = new Map();

  mutating = new Action(this);

  /** @type {Result | undefined} */
  mutated;

  result = new Loader(
    this,
    () => [this.language, this.parameter("query"), this.runs],
    (signal) => this.load(signal),
    "never",
  );

  get language() {
    return Object.hasOwn(LANGUAGES, this.parameter("language")) ? this.parameter("language") : "jsonPath";
  }

  /** @param {AbortSignal} signal */
  async load(signal) {
    const [language, query] = [this.language, this.parameter("query")];
    if (!query || mayMutate(language, query)) return null;
    const result = await answer(language, query, signal);
    remember({ language, query });
    return result;
  }

  run() {
    const [language, query] = [this.language, /** @type {CodeEditor} */ (this.querySelector("code-editor")).text];
    [this.mutated, this.mutating.error] = [undefined, undefined];
    if (mayMutate(language, query)) this.mutating.run(async () => (this.mutated = await answer(language, query)));
    else if (query === this.parameter("query")) this.runs++;
    else navigate(route("query", { language, query }));
  }

  /** @param {Map<string, unknown>} before */
  willUpdate(before) {
    if (!before.has("parameters")) return;
    [this.mutated, this.mutating.error] = [undefined, undefined];
    if (this.parameter("query")) this.drafts.set(this.language, this.parameter("query"));
  }

  output() {
    if (this.result.busy || this.mutating.busy) return skeleton();
    if (this.mutating.error) return failure(this.mutating.error);
    if (this.mutated) return outcome(this.mutated);
    return loaded(this.result, (result) =>
      result ? outcome(result) : emptyState("No result yet", "Run the query, or choose an example."),
    );
  }

  render() {
    const { language } = this;
    const { label, syntax, help, examples } = LANGUAGES[language];
    const choices = Object.entries(LANGUAGES).map(([name, { label }]) => ({
      label,
      href: route("query", { language: name }),
      current: name === language,
    }));
    const editor = html`<code-editor
      class="short"
      .label=${`${label} query`}
      .language=${syntax}
      .text=${live(this.drafts.get(language) ?? Object.values(examples)[0])}
      @edit=${(/** @type {CustomEvent<string>} */ event) => this.drafts.set(language, event.detail)}
      @run=${this.run}
    ></code-editor>`;
    return html`<h1>Query</h1>
      ${tabs("Language", choices)}
      <div class="with-aside">
        <div class="stack tight">
          ${keyed(language, editor)}
          <div class="row">
            <button class="primary" @click=${this.run}>Run</button>
            <small class="faint"><span class="keys">Ctrl+Enter runs it too.</span> ${help}</small>
            ${language === "graphql" ? html`<small><a href="${base}q/graphql-ui/">GraphiQL has the schema.</a></small>` : nothing}
          </div>
        </div>
        ${this.suggestions(examples)}
      </div>
      ${this.output()}`;
  }

  /** @param {Record<string, string>} examples */
  suggestions(examples) {
    const { language } = this;
    const recent = recentQueries().filter((each) => each.language === language);
    const forget = () => {
      forgetQueries();
      this.requestUpdate();
    };
    return html`<aside class="card stack tight suggestions">
      <h2>Examples</h2>
      <div class="tags">
        ${Object.entries(examples).map(([name, query]) => html`<a class="chip" href=${route("query", { language, query })}>${name}</a>`)}
      </div>
      ${
        recent.length > 0
          ? html`<header class="heading">
                <h2>Recent</h2>
                <button class="link" @click=${forget}>Clear</button>
              </header>
              <ul class="choices" aria-label="Recent queries">
                ${recent.map(
                  (each) =>
                    html`<li>
                      <a href=${route("query", each)}><code>${shortened(each.query.replace(/\s+/g, " "), 80)}</code></a>
                    </li>`,
                )}
              </ul>`
          : nothing
      }
    </aside>`;
  }
}

/** @param {Result} result */
const outcome = (result) => html`${failure(result.error)} ${rows(result)}`;

/** @param {Result} result */
const rows = ({ json, table, millis }) =>
  table.rows.length === 0
    ? emptyState("The query has found nothing")
    : html`<header class="heading">
          <h2 aria-live="polite">${count(table.rows.length, "row")} <span class="faint">in ${millis} ms</span></h2>
          <button @click=${() => download("result.csv", asCsv(table))}>Download CSV</button>
          <button @click=${() => download("result.json", indent(json))}>Download JSON</button>
        </header>
        <result-table .table=${table}></result-table>
        ${
          json.length > MAX_SHOWN_JSON
            ? nothing
            : html`<details>
                <summary>The whole answer as JSON</summary>
                <pre class="scrolls answer" tabindex="0">${indent(json)}</pre>
              </details>`
        }`;

customElements.define("query-page", QueryPage);
