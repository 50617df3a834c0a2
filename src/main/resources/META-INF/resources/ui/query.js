// The three query languages, with their results as a table.
import { exchange } from "./api.js";
import { alerts, fill, h, route, select, table } from "./dom.js";
import { lastMember } from "./json.js";

const LANGUAGES = { jsonPath: "JSONPath", xPath: "XPath", sparql: "SPARQL" };
/** @type {Record<string, Record<string, string>>} */
const EXAMPLES = {
  jsonPath: { Titles: "$[*].title", "Can be toggled": "$[?@.actions.toggle].id", "Properties with a unit": "$[*].properties[?@.unit]" },
  xPath: { Titles: "*/title", "Properties per Thing": "* ! map { 'title': title, 'properties': count(properties/*) }" },
  sparql: {
    "Properties and units": "SELECT ?title ?property ?unit {\n  ?thing dct:title ?title ;\n    td:hasPropertyAffordance [ td:name ?property ; schema:unitCode ?unit ]\n} ORDER BY ?title",
    "Things by type": "SELECT ?type (count(*) AS ?things) { ?thing a td:Thing, ?type } GROUP BY ?type ORDER BY DESC(?things)",
  },
};
const MAX_ROWS = 500;
const MAX_COLUMNS = 50;

/** @param {any} value */
const isObject = (value) => value?.constructor === Object;

/** A number that JavaScript would round stays its text. @type {(key: string, value: any, context?: {source: string}) => any} */
const exactly = (_, value, context) => (typeof value === "number" && context && `${value}` !== context.source ? context.source : value);

/** @param {any} result @returns {{columns: string[], rows: any[][]}} */
function tabulate(result) {
  if (result.head?.vars) {
    /** @type {string[]} */
    const columns = result.head.vars;
    return { columns, rows: result.results.bindings.map((/** @type {any} */ row) => columns.map((name) => row[name]?.value)) };
  }
  /** @type {any[]} */
  const items = Array.isArray(result) ? result : (result["@graph"] ?? [result.boolean]);
  const columns = items.every(isObject) ? [...new Set(items.flatMap(Object.keys))].slice(0, MAX_COLUMNS) : [];
  return columns.length
    ? { columns, rows: items.map((item) => columns.map((name) => (Object.hasOwn(item, name) ? item[name] : undefined))) }
    : { columns: ["value"], rows: items.map((item) => [item]) };
}

/** @param {any} value */
const shown = (value) => (typeof value === "string" ? value : (JSON.stringify(value) ?? ""));

/** A spreadsheet would run text that starts like a formula, so that gets an apostrophe. @param {any} value */
function cell(value) {
  const text = shown(value);
  const risky = /^[\t\r]|^\s*[=+\-@＝＋－＠]/.test(text) && !/^-\d+(\.\d+)?(e[+-]?\d+)?$/i.test(text);
  return `"${risky ? "'" : ""}${text.replaceAll('"', '""')}"`;
}

/** @param {string} name @param {() => string} content */
function download(name, content) {
  const save = () => {
    const href = URL.createObjectURL(new Blob([content()]));
    h("a", { href, download: `result.${name.toLowerCase()}` }).click();
    URL.revokeObjectURL(href);
  };
  return h("button", { onclick: save }, `Download ${name}`);
}

/** @param {string} language @param {string} query */
async function results(language, query) {
  const json = lastMember((await exchange(`query($query: String!) { result: ${language}(query: $query) }`, { query })).text, "result");
  const { columns, rows } = tabulate(JSON.parse(json, exactly));
  const csv = () => `\uFEFF${[columns, ...rows].map((row) => `${row.map(cell).join(",")}\r\n`).join("")}`;
  const count = `${rows.length.toLocaleString()} ${rows.length === 1 ? "row" : "rows"}${rows.length > MAX_ROWS ? `, the first ${MAX_ROWS} shown` : ""}`;
  return [
    h("div", { class: "row" }, h("strong", { role: "status" }, count), download("CSV", csv), download("JSON", () => json)),
    h("div", { class: "card" }, table(columns, rows.slice(0, MAX_ROWS).map((row) => row.map((value) => shown(value).slice(0, 300))))),
  ];
}

/** @type {import("./app.js").Page} */
export async function query(view, parameters) {
  const language = Object.hasOwn(LANGUAGES, parameters.language) ? parameters.language : "jsonPath";
  const examples = Object.entries(EXAMPLES[language]);
  const { element: problems, attempt } = alerts();
  const output = h("div", { class: "stack" });
  /** @returns {Promise<unknown>} */
  const run = () => {
    history.replaceState(null, "", route("query", { language, query: area.value }));
    fill(output);
    return attempt(async () => fill(output, await results(language, area.value)));
  };
  /** @param {KeyboardEvent} event */
  const onkeydown = (event) => event.key === "Enter" && (event.ctrlKey || event.metaKey) && run();
  const area = h("textarea", { "aria-label": "Query", rows: 6, spellcheck: "false", onkeydown }, parameters.query ?? examples[0][1]);
  fill(
    view,
    h("h1", {}, "Query"),
    h(
      "div",
      { class: "row" },
      select("Language", LANGUAGES, language, (chosen) => (location.hash = route("query", { language: chosen }))),
      h("span", { class: "faint" }, "Examples:"),
      examples.map(([name, query]) => h("a", { class: "tag", href: route("query", { language, query }) }, name)),
    ),
    area,
    h("div", { class: "row" }, h("button", { class: "primary", onclick: run }, "Run"), h("span", { class: "faint" }, "or Ctrl+Enter")),
    problems,
    output,
  );
  if (parameters.query) await run();
}
