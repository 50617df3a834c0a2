import { Agent, get } from "node:http";
import { renewFrom } from "./batches.js";
import { PER_SITE } from "./fleet.js";
import { median } from "./median.js";

const agent = new Agent({ keepAlive: true });

/** @type {(url: string, headers?: Record<string, string>) => Promise<{status: number, body: string, link: string}>} */
export const ask = (url, headers = {}) =>
  new Promise((resolve, reject) => {
    get(url, { agent, headers }, (response) => {
      let body = "";
      response.setEncoding("utf8").on("data", (chunk) => (body += chunk));
      response.on("end", () => resolve({ status: response.statusCode ?? 0, body, link: String(response.headers.link) }));
    }).on("error", reject);
  });

/**
 * The median time of one request after another, in the second half of twice `seconds`.
 *
 * @param {(site: number) => string} address
 * @param {number} sites
 * @param {number} seconds
 * @param {Record<string, string>} headers
 */
export async function latency(address, sites, seconds, headers = {}) {
  const times = [];
  let answer;
  for (const end = performance.now() + 2000 * seconds; !answer || times.length < 3 || performance.now() < end; ) {
    const began = performance.now();
    answer = await ask(address(Math.floor(Math.random() * sites)), headers);
    if (answer.status !== 200) return `status ${answer.status}`;
    times.push(performance.now() - began);
  }
  const found = JSON.parse(answer.body);
  return `${median(times.slice(times.length / 2)).toFixed(2)} ms, ${(found.results?.bindings ?? found).length} hits`;
}

/**
 * @param {string} url
 * @param {import("./fleet.js").Fleet} fleet
 * @returns {Record<string, (seconds: number) => Promise<string>>}
 */
export function searches(url, fleet) {
  /** @type {(path: (site: number) => string) => (seconds: number) => Promise<string>} */
  const timed = (path) => (seconds) => latency((site) => url + path(site), fleet.size / PER_SITE, seconds);
  /** @type {(language: string, query: string) => string} */
  const search = (language, query) => `/search/${language}?query=${encodeURIComponent(query)}`;
  const sparql = (/** @type {number} */ site) =>
    search("sparql", `SELECT ?s { ?s <https://www.w3.org/2019/wot/td#site> ?v VALUES ?v { 'site${site}' 'site${site}'@en } }`);
  return {
    "jsonpath equality": timed((site) => search("jsonpath", `$[?(@.site=='site${site}')]`)),
    "jsonpath scan": timed(() => search("jsonpath", "$[?(@.actions.toggle)].id")),
    "xpath equality": timed((site) => search("xpath", `*[site='site${site}']`)),
    "xpath scan": timed(() => search("xpath", "*[actions/toggle]/id")),
    "sparql first answer": async () => {
      const began = performance.now();
      let status;
      do ({ status } = await ask(url + sparql(0)));
      while (status === 503);
      return status === 200 ? `${((performance.now() - began) / 1000).toFixed(1)} s` : `status ${status}`;
    },
    "sparql lookup": timed(sparql),
    "filter type": timed((site) => `/things?limit=100&type=Site${site}`),
    "filter q": timed((site) => `/things?limit=100&q=site${site}`),
    "filter near": timed((site) => `/things?limit=100&near=${site / 1e4},0&radius=5`),
    "filter find": timed((site) => `/things?limit=100&find=Room${site}e`),
    "filter find with a common word": timed((site) => `/things?limit=100&find=thi+room${site}e`),
    "filter affordanceType": timed((site) => `/things?limit=100&affordanceType=Meter${site}`),
    "filter unit": timed((site) => `/things?limit=100&unit=unit${site}`),
    "filter linksTo": timed((site) => `/things?limit=100&linksTo=urn:site:${site}`),
    "filter modifiedBefore": async (seconds) => {
      const time = await renewFrom(url, fleet, PER_SITE);
      return timed(() => `/things?limit=100&modifiedBefore=${time}`)(seconds);
    },
    "filter modifiedSince": async (seconds) => {
      const time = await renewFrom(url, fleet, fleet.size - PER_SITE);
      return timed(() => `/things?limit=100&modifiedSince=${time}`)(seconds);
    },
    "last page": async (seconds) => {
      const next = (await ask(`${url}/things?limit=100&offset=${fleet.size - 200}`)).link.match(/\/things[^>]*(?=>; rel="next")/);
      return next ? timed(() => next[0])(seconds) : "no next link";
    },
  };
}
