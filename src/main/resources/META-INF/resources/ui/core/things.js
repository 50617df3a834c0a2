// Reading and storing TDs as text, and the titles of many Things at once.
import { exchange, graphql, graphqlText, language } from "./api.js";
import { indent, isObject, parseExactly, spanAt, textAt } from "./json-text.js";

/** @typedef {{revision: string, namespace: string, title: string, writable: boolean, text: string}} StoredTd */

const TD = `query($id: ID!, $revision: String) {
  thing(id: $id, revision: $revision) { revision namespace title writable td }
}`;

/**
 * A TD as it is served, or null if the Thing is not registered.
 *
 * @param {string} id
 * @param {{revision?: string, signal?: AbortSignal}} options
 * @returns {Promise<StoredTd | null>}
 */
export async function readTd(id, { revision, signal } = {}) {
  const { data, text } = await graphqlText(TD, { id, revision }, signal);
  return data.thing && { ...data.thing, text: textAt(text, "data", "thing", "td") };
}

const CREATE = "mutation($td: JSON!, $namespace: String) { createThing(td: $td, namespace: $namespace) { id } }";
const REPLACE = "mutation($td: JSON!, $revision: String) { putThing(td: $td, ifRevision: $revision) { id } }";

/**
 * Stores a TD over the revision that was seen, or else as a new Thing. Anything else is a CONFLICT.
 *
 * @param {string} td
 * @param {{revision?: string, namespace?: string}} place the namespace counts only for a new Thing
 * @returns {Promise<string>} its id
 */
export const storeTd = async (td, { revision, namespace }) =>
  revision
    ? (await graphql(REPLACE, { td, revision })).putThing.id
    : (await graphql(CREATE, { td, namespace })).createThing.id;

/** A TD laid out for people, without the times that the directory adds, which would be in every diff. @param {string} text */
export function editable(text) {
  const span = spanAt(text, ["registration"]);
  const registration = span && parseExactly(text.slice(span.start, span.end));
  if (!span || !isObject(registration)) return indent(text);
  for (const name of ["created", "modified", ...("ttl" in registration ? ["expires"] : [])]) delete registration[name];
  return indent(text.slice(0, span.start) + JSON.stringify(registration) + text.slice(span.end));
}

/**
 * The title of each Thing, now or at a revision. It is undefined for one that is not or no longer known.
 *
 * @param {{id: string, revision?: string}[]} things at most 400, for the limit on a query's cost
 * @param {AbortSignal} signal
 * @returns {Promise<(string | undefined)[]>}
 */
export async function titlesOf(things, signal) {
  if (things.length === 0) return [];
  const declared = things.map((_, n) => `$id${n}: ID!, $at${n}: String`);
  const fields = things.map((_, n) => `t${n}: thing(id: $id${n}, revision: $at${n}) { title(language: $language) }`);
  const values = things.flatMap(({ id, revision }, n) => [
    [`id${n}`, id],
    [`at${n}`, revision],
  ]);
  const query = `query($language: String, ${declared.join(", ")}) { ${fields.join(" ")} }`;
  const { data } = await exchange(query, { language, ...Object.fromEntries(values) }, signal);
  return things.map((_, n) => data?.[`t${n}`]?.title);
}
