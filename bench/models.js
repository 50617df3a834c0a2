// What searches and pages of the catalogue cost as it grows.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { latency } from "./searches.js";

const WRITERS = 4;
const PER_MAKER = 10;

/** @type {(n: number) => string} */
const nameOf = (n) => `maker${Math.floor(n / PER_MAKER)}/model${n}.tm.json`;

/** A copy of a real model, with a manufacturer, a part number and one of three protocols. @param {object[]} originals @param {number} n */
function model(originals, n) {
  const own = { "schema:manufacturer": { "schema:name": `Maker${Math.floor(n / PER_MAKER)}` }, "schema:mpn": `P-${n}` };
  const base = `${["http", "coap", "mqtt"][n % 3]}://{{HOST}}/`;
  return JSON.stringify({ ...originals[n % originals.length], ...own, base, title: n % 2 ? "oddly" : "evenly" });
}

/** @param {string} url @param {object[]} originals @param {number} from @param {number} to */
async function store(url, originals, from, to) {
  const began = performance.now();
  let next = from;
  const writer = async () => {
    for (let n = next++; n < to; n = next++) {
      const body = new Blob([model(originals, n)], { type: "application/tm+json" });
      const response = await fetch(`${url}/models/${encodeURIComponent(nameOf(n))}`, { method: "PUT", body });
      if (!response.ok) throw new Error(await response.text());
    }
  };
  await Promise.all(Array.from({ length: WRITERS }, writer));
  return `${Math.round((1000 * (to - from)) / (performance.now() - began))}/s`;
}

/** Each is given the number of a random model. @type {Record<string, (n: number) => string>} */
const QUERIES = {
  page: (n) => `limit=50&after=${encodeURIComponent(nameOf(n))}`,
  manufacturer: (n) => `manufacturer=maker${Math.floor(n / PER_MAKER)}`,
  mpn: (n) => `mpn=P-${n}`,
  protocol: () => "protocol=coap&limit=50",
  "a word of every model": () => "q=json&limit=50",
  "a common and a rare word": (n) => `q=json+model${n}`,
  "a common word and a protocol": () => "q=sensor&protocol=mqtt&limit=50",
  "two words, each of half the models, that none has both of": () => "q=oddly+evenly&limit=50",
};

/**
 * Measures with a tenth of the models, and then with all.
 *
 * @param {string} url an empty directory
 * @param {string} folder
 * @param {number} count
 * @param {number} seconds
 * @param {(name: string, measure: () => Promise<string>) => Promise<void>} report
 */
export async function catalogue(url, folder, count, seconds, report) {
  const originals = readdirSync(folder).map((name) => JSON.parse(readFileSync(join(folder, name), "utf8")));
  let stored = 0;
  for (const size of [Math.floor(count / 10), count]) {
    console.log(`storing up to ${size} models: ${await store(url, originals, stored, size)}`);
    stored = size;
    for (const [name, query] of Object.entries(QUERIES)) {
      await report(`${name}, ${size} models`, () => latency((n) => `${url}/models?${query(n)}`, size, seconds));
    }
  }
}
