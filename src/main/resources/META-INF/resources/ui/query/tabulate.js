// The answer to a query as rows, and rows as CSV.
import { isObject, plainText } from "../core/json-text.js";

/** @typedef {{columns: string[], rows: unknown[][]}} Table */

const MAX_COLUMNS = 50;

/** The list that is all of a GraphQL answer, or else its first list of objects, breadth first. @param {unknown} data @returns {unknown[] | undefined} */
function mainList(data) {
  const values = [data];
  for (const [index, value] of values.entries()) {
    const isAll = values.length === index + 1 && values.slice(0, index).every(isObject);
    if (Array.isArray(value) && (isAll || value.some(isObject))) return value;
    if (isObject(value)) values.push(...Object.values(value));
  }
  return undefined;
}

/** Members of inner objects become columns such as registration.modified. @param {unknown} item @returns {unknown} */
function flattened(item) {
  if (!isObject(item)) return item;
  const members = Object.entries(item).flatMap(([name, value]) =>
    isObject(value)
      ? Object.entries(/** @type {object} */ (flattened(value))).map(([inner, each]) => [`${name}.${inner}`, each])
      : [[name, value]],
  );
  return Object.fromEntries(members);
}

/** @param {string} language @param {any} result @returns {Table} */
export function tabulate(language, result) {
  if (language === "sparql" && result.head?.vars) {
    /** @type {string[]} */
    const columns = result.head.vars;
    return {
      columns,
      rows: result.results.bindings.map((/** @type {any} */ row) => columns.map((name) => row[name]?.value)),
    };
  }
  /** @type {any[]} */
  let items = Array.isArray(result) ? result : (result["@graph"] ?? [result.boolean ?? result]);
  if (language === "graphql") items = (mainList(result) ?? [result]).map(flattened);
  const columns = items.every(isObject) ? [...new Set(items.flatMap(Object.keys))].slice(0, MAX_COLUMNS) : [];
  return columns.length > 0
    ? {
        columns,
        rows: items.map((item) => columns.map((name) => (Object.hasOwn(item, name) ? item[name] : undefined))),
      }
    : { columns: ["value"], rows: items.map((item) => [item]) };
}

/** A spreadsheet would run text that starts like a formula, so that gets an apostrophe. @param {unknown} value */
function cell(value) {
  const text = plainText(value);
  const risky = /^[\t\r]|^\s*[=+\-@＝＋－＠]/.test(text) && !/^-\d+(\.\d+)?(e[+-]?\d+)?$/i.test(text);
  return `"${risky ? "'" : ""}${text.replaceAll('"', '""')}"`;
}

/** With a byte-order mark, by which spreadsheets know UTF-8. @param {Table} table */
export const asCsv = ({ columns, rows }) =>
  `\uFEFF${[columns, ...rows].map((row) => `${row.map(cell).join(",")}\r\n`).join("")}`;
