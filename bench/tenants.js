// What a tenant's reads cost among many namespaces, against a directory that holds only its Things.
import { median } from "./median.js";
import { ask } from "./searches.js";

const ROUNDS = 9;
const FACETS = "{ facets { types { value count } protocols { value count } securitySchemes { value count } } }";

/** @type {Record<string, string>} */
const READS = {
  listing: "/things?",
  "page with total": "/things?limit=10&sort_by=title&format=collection",
  facets: `/graphql?query=${encodeURIComponent(FACETS)}`,
  "jsonpath scan": `/search/jsonpath?query=${encodeURIComponent("$[?search(@.title,'7')].id")}`,
  "sparql count": `/search/sparql?query=${encodeURIComponent("SELECT (COUNT(*) AS ?n) { ?s ?p ?o }")}`,
};

/** The answer without what differs between two directories. It waits for the RDF mirror. @param {string} url */
async function comparable(url) {
  let answer;
  do answer = await ask(url);
  while (answer.status === 503);
  if (answer.status !== 200) throw new Error(`${url} has the status ${answer.status}.`);
  return answer.body.replace(/"(created|modified|@id|next)":"[^"]*"/g, "");
}

/** The median time of one request after another. @param {string} url @param {number} seconds */
async function time(url, seconds) {
  const times = [];
  for (const end = performance.now() + 1000 * seconds; times.length < 3 || performance.now() < end; ) {
    const began = performance.now();
    const { status } = await ask(url);
    if (status !== 200) throw new Error(`${url} has the status ${status}.`);
    times.push(performance.now() - began);
  }
  return median(times);
}

/**
 * Deals the fleet out to the namespaces in turn, so that no tenant's rows lie together, and measures the first tenant.
 *
 * @param {{shared: string, alone: string}} urls
 * @param {import("./fleet.js").Fleet} fleet
 * @param {number} count of namespaces
 * @param {number} seconds
 * @param {(name: string, measure: () => Promise<string>) => Promise<void>} report
 */
export async function tenants({ shared, alone }, fleet, count, seconds, report) {
  const all = [...Array(fleet.size).keys()];
  await report("load", async () => {
    for (let n = 0; n < count; n++) {
      await fetch(`${shared}/namespaces/tenant-${n}`, { method: "PUT", body: new Blob(["{}"], { type: "application/json" }) });
    }
    return fleet.load(shared, all, (n) => `?namespace=tenant-${n % count}`);
  });
  await report("load alone", () => fleet.load(alone, all.filter((n) => n % count === 0)));
  for (const [name, path] of Object.entries(READS)) {
    await report(`tenant ${name}`, async () => {
      const urls = [`${shared}${path}&namespace=tenant-0`, alone + path];
      if ((await comparable(urls[0])) !== (await comparable(urls[1]))) return "the answers differ";
      for (const url of urls) await time(url, 2 * seconds);
      const rounds = [];
      for (let round = 0; round < ROUNDS; round++) {
        rounds.push({ among: await time(urls[0], seconds / 5), own: await time(urls[1], seconds / 5) });
      }
      const among = median(rounds.map((round) => round.among)).toFixed(2);
      const own = median(rounds.map((round) => round.own)).toFixed(2);
      return `${among} ms, alone ${own} ms, ${median(rounds.map((round) => round.among / round.own)).toFixed(2)} times`;
    });
  }
}
