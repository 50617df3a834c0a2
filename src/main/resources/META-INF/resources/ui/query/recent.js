// The queries that this user has run in this browser.
import { base } from "../core/api.js";
import { caller } from "../core/session.js";

/** @typedef {{language: string, query: string}} Query */

const MAX_KEPT = 12;

const key = () => `queries of ${caller.subject ?? "anyone"} at ${base}`;

/** Newest first. @returns {Query[]} */
export function recentQueries() {
  try {
    return JSON.parse(localStorage.getItem(key()) ?? "[]");
  } catch {
    return [];
  }
}

/** @param {Query} run */
export function remember(run) {
  const others = recentQueries().filter(({ language, query }) => language !== run.language || query !== run.query);
  try {
    localStorage.setItem(key(), JSON.stringify([run, ...others].slice(0, MAX_KEPT)));
  } catch {
    // The storage is full or turned off, and the list is only a convenience.
  }
}

export const forgetQueries = () => localStorage.removeItem(key());
