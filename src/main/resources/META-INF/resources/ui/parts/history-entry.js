// One change of a Thing.
import { html } from "lit";

/** @typedef {"CREATED" | "UPDATED" | "DELETED" | "EXPIRED"} Kind */
/** @typedef {{revision: string, kind: Kind, id: string, time: string, author: string | null, namespace: string}} HistoryEntry */

export const ENTRY_FIELDS = "revision kind id time author namespace";

/** @type {Record<Kind, string>} */
export const KINDS = { CREATED: "Registered", UPDATED: "Changed", DELETED: "Deleted", EXPIRED: "Expired" };

const TONES = { CREATED: "good", UPDATED: "info", DELETED: "bad", EXPIRED: "warn" };

/** @param {Kind} kind */
export const kindBadge = (kind) => html`<span class="badge ${TONES[kind]}">${KINDS[kind]}</span>`;

/** @param {HistoryEntry} entry */
export const isEnd = ({ kind }) => kind === "DELETED" || kind === "EXPIRED";

/** @param {HistoryEntry} entry */
export const revisionBefore = ({ revision }) => String(BigInt(revision) - 1n);

/** Where to read the Thing that a change is about. @param {HistoryEntry} entry */
export const versionOf = (entry) => ({ id: entry.id, revision: isEnd(entry) ? revisionBefore(entry) : entry.revision });
