// What is measured through batches: an import, renewals, and the size of the history.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

const BATCH = 1000;
const CONNECTIONS = 4;

/** The directory has not taken a batch, as only wotdir does. */
export class NoBatches extends Error {}

/** @typedef {import("./fleet.js").Fleet} Fleet */

/** @type {(from: number, to: number) => number[]} */
const range = (from, to) => Array.from({ length: Math.max(0, to - from) }, (_, i) => from + i);

/** @type {(numbers: number[]) => string} */
const renewals = (numbers) => numbers.map((n) => `{"op":"renew","id":"urn:bench:${n}"}`).join("\n");

/** Returns how many operations have succeeded. @param {string} url @param {string} lines */
async function post(url, lines) {
  const response = await fetch(`${url}/batch`, { method: "POST", body: new Blob([lines], { type: "application/x-ndjson" }) });
  const answer = await response.text();
  if (response.status !== 200) throw new NoBatches(`status ${response.status}`);
  return answer.split('{"status":20').length - 1;
}

/** The time includes the command's start. @param {string} wotdir @param {string} url @param {Fleet} fleet */
export async function importAll(wotdir, url, fleet) {
  const file = join(fleet.scratch, "fleet.jsonl");
  for (let n = 0; n < fleet.size; n++) appendFileSync(file, `${fleet.td(n)}\n`);
  const began = performance.now();
  const command = spawn(wotdir, ["import", file, "--to", url], { stdio: ["ignore", "ignore", "pipe"] });
  let printed = "";
  command.stderr.on("data", (chunk) => (printed += chunk));
  await once(command, "close");
  const seconds = (performance.now() - began) / 1000;
  const stored = Number(printed.match(/(\d+) registered/)?.[1] ?? 0);
  return `${stored} of ${fleet.size} in ${seconds.toFixed(1)} s, ${Math.round(stored / seconds)}/s`;
}

/** Renews the whole fleet again and again. @param {string} url @param {Fleet} fleet @param {number} seconds */
export async function renewInBatches(url, fleet, seconds) {
  const batches = range(0, Math.ceil(fleet.size / BATCH)).map((i) => range(i * BATCH, Math.min(fleet.size, (i + 1) * BATCH)));
  const bodies = batches.map(renewals);
  const began = performance.now();
  let next = 0;
  let renewed = 0;
  let failed = 0;
  const connection = async () => {
    while (performance.now() < began + 1000 * seconds) {
      const i = next++ % batches.length;
      const done = await post(url, bodies[i]);
      renewed += done;
      failed += batches[i].length - done;
    }
  };
  await Promise.all(Array.from({ length: CONNECTIONS }, connection));
  return `${Math.round((1000 * renewed) / (performance.now() - began))}/s, ${failed} failed`;
}

/** Renews the Things from a number on, and returns when that began. @param {string} url @param {Fleet} fleet @param {number} first */
export async function renewFrom(url, fleet, first) {
  await sleep(2);
  const began = new Date().toISOString();
  for (let n = first; n < fleet.size; n += BATCH) await post(url, renewals(range(n, Math.min(fleet.size, n + BATCH))));
  return began;
}

/** How much the history grows, with its indexes, when Things change. @param {string} url @param {Fleet} fleet */
export async function versionSize(url, fleet) {
  const historyBytes = async () => {
    await sleep(2500); // the metric is measured every two seconds
    return Number((await (await fetch(`${url}/q/metrics`)).text()).match(/^wotdir_history_bytes (.*)/m)?.[1]);
  };
  const count = Math.min(fleet.size, 10_000);
  const before = await historyBytes();
  const patch = { serial: String(Date.now()) };
  for (let n = 0; n < count; n += BATCH) {
    const operations = range(n, Math.min(count, n + BATCH)).map((i) => ({ op: "patch", id: `urn:bench:${i}`, patch }));
    await post(url, JSON.stringify(operations));
  }
  const stored = ((await historyBytes()) - before) / count;
  const text = range(0, count).reduce((sum, n) => sum + Buffer.byteLength(fleet.td(n)), 0) / count;
  return `${Math.round(stored)} bytes for a text of ${Math.round(text)}, ${(stored / text).toFixed(2)} of it`;
}
