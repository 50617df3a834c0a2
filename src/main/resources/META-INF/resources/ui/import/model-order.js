// A model is stored after those that it refers to: an SDF file is converted with the others as they are at that moment,
// and a breaking change is judged with them.
import { isObject } from "../core/json-text.js";

/** @typedef {{name: string, text: string}} ModelFile */

const RELATIONS = ["tm:extends", "tm:submodel"];

/** The values of tm:ref and sdfRef, and the targets of links to other models. @param {unknown} value @returns {string[]} */
function referencesIn(value) {
  if (Array.isArray(value)) return value.flatMap(referencesIn);
  if (!isObject(value)) return [];
  const own = [value["tm:ref"], value.sdfRef, RELATIONS.includes(value.rel) && value.href];
  return [...own.filter((reference) => typeof reference === "string"), ...Object.values(value).flatMap(referencesIn)];
}

/** @param {string} path */
function lastSegment(path) {
  try {
    return decodeURIComponent(path).replace(/^.*\//, "");
  } catch {
    return path.replace(/^.*\//, "");
  }
}

/** @param {any} json @param {string} pointer */
const has = (json, pointer) =>
  pointer
    .split("/")
    .slice(1)
    .reduce((inner, step) => inner?.[step], json) !== undefined;

/** In doubt, a file counts as needed, which only changes the order. @template {ModelFile} T @param {T[]} files @returns {T[]} */
export function inOrderOfNeed(files) {
  const parsed = files.map((file) => ({ file, json: JSON.parse(file.text) }));
  /** An SDF file is referred to by its namespace, and a Thing Model by its name. @type {Map<string, typeof parsed>} */
  const byAddress = new Map();
  for (const each of parsed) {
    const address = each.json.namespace?.[each.json.defaultNamespace] ?? lastSegment(each.file.name);
    byAddress.set(address, [...(byAddress.get(address) ?? []), each]);
  }
  /** @type {T[]} */
  const ordered = [];
  const seen = new Set();
  /** @param {(typeof parsed)[number]} each */
  function visit({ file, json }) {
    if (seen.has(file)) return;
    seen.add(file);
    for (const reference of referencesIn(json)) {
      const [target, pointer = ""] = reference.split("#");
      const namespace = target.endsWith(":") ? json.namespace?.[target.slice(0, -1)] : undefined;
      const candidates = byAddress.get(namespace ?? lastSegment(target)) ?? [];
      candidates.filter((other) => !namespace || has(other.json, pointer)).forEach(visit);
    }
    ordered.push(file);
  }
  parsed.forEach(visit);
  return ordered;
}
