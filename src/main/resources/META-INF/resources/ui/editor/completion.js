// Offers the terms and the values that the standard has for the place of the cursor.
import { snippet } from "@codemirror/autocomplete";
import { walk } from "../core/json-text.js";
import { VOCABULARY } from "./vocabulary.js";

/** @import { Completion, CompletionContext, CompletionResult } from "@codemirror/autocomplete" */

/** What the vocabulary has for the value at a path. @param {(string | number)[]} path */
function meaningAt(path) {
  /** @type {string | string[] | undefined} */
  let meaning = "thing";
  for (const name of path.filter((step) => typeof step === "string")) {
    if (typeof meaning !== "string") return undefined;
    /** @type {import("./vocabulary.js").Terms} */
    const terms = VOCABULARY[meaning.replace("list ", "")] ?? {};
    meaning = meaning.startsWith("map ") ? meaning.slice(4) : Object.hasOwn(terms, name) ? terms[name] : undefined;
  }
  return meaning;
}

/** A snippet, in which #{} is the place of the cursor. @param {string | string[]} meaning */
function firstValue(meaning) {
  if (Array.isArray(meaning) || meaning === '""') return '"#{}"';
  if (meaning === "true" || meaning === "0") return `#{${meaning === "0" ? "1:0" : meaning}}`;
  return meaning === "[]" ? "[#{}]" : meaning.startsWith("list ") ? "[{#{}}]" : "{#{}}";
}

/** It replaces the typed word with any quotes around it. @param {string} label @param {string} template @returns {Completion} */
const option = (label, template) => ({
  label,
  apply(view, completion, from, to) {
    const isQuote = (/** @type {number} */ at) => view.state.sliceDoc(at, at + 1) === '"';
    const quoted = isQuote(from - 1);
    snippet(template)(view, completion, quoted ? from - 1 : from, quoted && isQuote(to) ? to + 1 : to);
  },
});

/** @param {CompletionContext} context @returns {CompletionResult | null} */
export function completeTerms(context) {
  const word = context.matchBefore(/"?[\w@:/.+-]*/);
  if (!word || (word.text === "" && !context.explicit)) return null;
  const before = context.state.sliceDoc(0, word.from);
  if (!/[{[,:]\s*$/.test(before.slice(-200))) return null;
  const { path, expectsName } = walk(before);
  const meaning = meaningAt(path);
  const from = word.from + (word.text.startsWith('"') ? 1 : 0);
  if (!expectsName)
    return Array.isArray(meaning) ? { from, options: meaning.map((value) => option(value, `"${value}"`)) } : null;
  const terms = typeof meaning === "string" ? VOCABULARY[meaning.replace("list ", "")] : undefined;
  const hasValue = /^"?\s*:/.test(context.state.sliceDoc(context.pos, context.pos + 5));
  const options = Object.entries(terms ?? {}).map(([name, value]) =>
    option(name, hasValue ? `"${name}"` : `"${name}": ${firstValue(value)}`),
  );
  return { from, options };
}
