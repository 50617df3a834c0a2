// A data schema as a tree, with one line for each schema in it.
import { html, nothing } from "lit";
import { shortened } from "../core/format.js";
import { isObject, plainText } from "../core/json-text.js";

/** @typedef {Record<string, any>} Schema */

/** Deeper schemas start closed. */
const OPEN_LEVELS = 2;

/** The title or description in the reader's language, if the TD has that. @param {Schema} schema @param {"title" | "description"} term */
function translated(schema, term) {
  const texts = Object.entries(isObject(schema[`${term}s`]) ? schema[`${term}s`] : {});
  const primary = (/** @type {string} */ tag) => tag.toLowerCase().split("-")[0];
  const best = navigator.languages
    .map((wanted) => texts.find(([tag]) => primary(tag) === primary(wanted)))
    .find(Boolean);
  return best?.[1] ?? schema[term];
}

/** @param {unknown} low @param {unknown} high @param {string} noun */
function range(low, high, noun = "") {
  if (low === undefined && high === undefined) return "";
  const [from, to] = [low, high].map(plainText);
  return `${low === undefined ? `up to ${to}` : high === undefined ? `at least ${from}` : `${from} to ${to}`} ${noun}`.trim();
}

/** What limits a value, such as "5 to 28 degreeCelsius". @param {Schema} schema */
function limits(schema) {
  /** @type {(term: string, words: string) => string} */
  const said = (term, words) => (schema[term] === undefined ? "" : `${words} ${JSON.stringify(schema[term])}`);
  return [
    `${range(schema.minimum, schema.maximum)} ${plainText(schema.unit)}`.trim(),
    said("exclusiveMinimum", "above"),
    said("exclusiveMaximum", "below"),
    said("multipleOf", "in steps of"),
    range(schema.minLength, schema.maxLength, "characters"),
    range(schema.minItems, schema.maxItems, "items"),
    plainText(schema.format),
    plainText(schema.contentMediaType),
    said("pattern", "matches"),
    Array.isArray(schema.enum) && `one of ${schema.enum.map((value) => JSON.stringify(value)).join(", ")}`,
    said("const", "always"),
    said("default", "by default"),
    said("$ref", "as in"),
  ].filter(Boolean);
}

/** @param {Schema} schema @returns {[name: string, schema: Schema, required?: boolean][]} */
function children(schema) {
  /** @type {(noun: string, list: unknown) => [string, any][]} */
  const numbered = (noun, list) => (Array.isArray(list) ? list.map((each, n) => [`${noun} ${n + 1}`, each]) : []);
  const required = Array.isArray(schema.required) ? schema.required : [];
  /** @type {[string, any, boolean?][]} */
  const members = Object.entries(isObject(schema.properties) ? schema.properties : {}).map(([name, each]) => [
    name,
    each,
    required.includes(name),
  ]);
  /** @type {[string, any, boolean?][]} */
  const all = [
    ...members,
    ["each item", schema.items],
    ...numbered("item", schema.items),
    ...numbered("alternative", schema.oneOf ?? schema.anyOf),
  ];
  return all.filter(([, each]) => isObject(each));
}

/**
 * @param {string} name
 * @param {unknown} schema
 * @param {{required?: boolean, level?: number, described?: boolean}} options a property's own texts are shown elsewhere
 * @returns {unknown}
 */
export function schemaTree(name, schema, { required = false, level = 0, described = true } = {}) {
  if (!isObject(schema)) return nothing;
  const inner = children(schema);
  const texts = described
    ? [translated(schema, "title"), translated(schema, "description")].filter(Boolean).map(plainText)
    : [];
  const line = html`<span class="member">${name}</span>
    <span class="type">${plainText(schema.type ?? (schema.oneOf || schema.anyOf ? "one of" : "any"))}</span>
    ${required ? html`<span class="tag">required</span>` : nothing}
    <span>${shortened(limits(schema).join(" · "), 600)}</span>
    <span class="faint">${texts.join(": ")}</span>`;
  if (inner.length === 0) return html`<div class="schema">${line}</div>`;
  return html`<details class="schema" ?open=${level < OPEN_LEVELS}>
    <summary>${line}</summary>
    <ul>
      ${inner.map(([name, each, required]) => html`<li>${schemaTree(name, each, { required, level: level + 1 })}</li>`)}
    </ul>
  </details>`;
}

/** A value to put into a command, for the reader to change. @param {unknown} schema @returns {unknown} */
export function exampleOf(schema) {
  if (!isObject(schema)) return undefined;
  const given = [schema.const, schema.default, Array.isArray(schema.enum) ? schema.enum[0] : undefined].find(
    (value) => value !== undefined,
  );
  if (given !== undefined) return given;
  if (Array.isArray(schema.oneOf) && !schema.type) return exampleOf(schema.oneOf[0]);
  if (schema.type === "array") return [schema.items ?? []].flat().map((item) => exampleOf(item) ?? null);
  if (isObject(schema.properties)) {
    return Object.fromEntries(Object.entries(schema.properties).map(([name, each]) => [name, exampleOf(each) ?? null]));
  }
  if (schema.type === "number" || schema.type === "integer")
    return schema.minimum ?? (Number(plainText(schema.maximum)) < 0 ? schema.maximum : 0);
  return new Map(Object.entries({ boolean: true, string: "text", object: {} })).get(schema.type) ?? null;
}
