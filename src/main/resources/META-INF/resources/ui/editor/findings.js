// What the directory's checks find in a document, and where that is in its text.
import { graphql } from "../core/api.js";
import { walk } from "../core/json-text.js";

/** @typedef {{field: string, description: string, severity: "error" | "warning" | "info"}} Finding */
/** @typedef {Finding & {from: number, to: number, line: number}} PlacedFinding */

const RANKS = { error: 0, warning: 1, info: 2 };

const VALIDATE = `query($text: JSON!) {
  validate(document: $text) { errors { field description } warnings { field description check } }
}`;

/** @param {string} text @param {AbortSignal} signal @returns {Promise<Finding[]>} */
export async function findingsOf(text, signal) {
  /** @type {Record<"errors" | "warnings", {field: string, description: string, check?: string}[]>} */
  const { errors, warnings } = (await graphql(VALIDATE, { text }, signal)).validate;
  return [
    ...errors.map((found) => /** @type {Finding} */ ({ ...found, severity: "error" })),
    // Nearly every TD leaves something to its default.
    ...warnings.map(
      (found) =>
        /** @type {Finding} */ ({ ...found, severity: found.check === "implicit-default" ? "info" : "warning" }),
    ),
  ];
}

/** A field that the text lacks is placed at what should hold it. @param {Finding[]} findings @param {string} text @returns {PlacedFinding[]} */
export function placed(findings, text) {
  /** @type {Map<string, {nameStart: number, end: number}>} */
  const spans = new Map();
  if (findings.length > 0) walk(text, (span) => spans.set(span.path.join("."), span));
  const lines = text.split("\n");
  /** @param {Finding} finding */
  function startOf({ field, description }) {
    const [, line, column] = /\bline (\d+), column (\d+)/.exec(description)?.map(Number) ?? [];
    if (line <= lines.length) {
      const within = Math.max(0, Math.min(column, lines[line - 1].length) - 1);
      return {
        nameStart: lines.slice(0, line - 1).reduce((sum, each) => sum + each.length + 1, within),
        end: text.length,
      };
    }
    const steps = field.split(".");
    while (steps.length > 0 && !spans.has(steps.join("."))) steps.pop();
    return spans.get(steps.join(".")) ?? { nameStart: 0, end: text.length };
  }
  const all = findings.map((finding) => {
    const { nameStart: from, end } = startOf(finding);
    const lineEnd = text.indexOf("\n", from);
    return {
      ...finding,
      from,
      to: lineEnd < 0 ? end : Math.min(end, lineEnd),
      line: text.slice(0, from).split("\n").length,
    };
  });
  return all.sort((one, other) => RANKS[one.severity] - RANKS[other.severity] || one.from - other.from);
}
