// How long the console's list, facets and map take to appear in Chromium, and how much the browser loads for them.
import { execFileSync } from "node:child_process";
import { median } from "./median.js";

const ROUNDS = 9;

const ROWS = ".things tbody tr";
const FACETS = "facet-values li";
const MARKERS = ".marker";

/** A page of the console, and for each of its parts what shows that it has appeared. @type {Record<string, [string, Record<string, string>]>} */
const VIEWS = {
  "all Things": ["", { list: ROWS, facets: FACETS }],
  "all Things on the map": ["map", { map: MARKERS }],
  "a common facet": ["?protocol=http", { list: ROWS, facets: FACETS }],
  "a common facet on the map": ["map?protocol=http", { map: MARKERS }],
  "a rare word": ["?find=room2east", { list: ROWS, facets: FACETS }],
  "a word of every Thing": ["?find=thing", { list: ROWS, facets: FACETS }],
  "heard within a day": ["?heard=86400", { list: ROWS, facets: FACETS }],
  "heard within a day on the map": ["map?heard=86400", { map: MARKERS }],
};

/** Runs in the page, and notes when each selector first matches. @param {Record<string, string>} parts */
function watch(parts) {
  /** @type {Record<string, number>} */
  const times = {};
  const appeared = new Promise((resolve) => {
    new MutationObserver(() => {
      for (const [part, selector] of Object.entries(parts))
        if (document.querySelector(selector)) times[part] ??= performance.now();
      if (Object.keys(times).length === Object.keys(parts).length) resolve(times);
    }).observe(document, { childList: true, subtree: true });
  });
  Reflect.set(window, "appeared", appeared);
}

/**
 * Opens a page in a new tab.
 *
 * @param {import("playwright-core").BrowserContext} context
 * @param {string} url
 * @param {Record<string, string>} parts
 * @returns {Promise<{times: Record<string, number>, bytes: number}>}
 */
async function visit(context, url, parts) {
  const page = await context.newPage();
  await page.addInitScript(watch, parts);
  await page.goto(url);
  await page.waitForSelector(Object.values(parts)[0]);
  const times = await page.evaluate("appeared");
  await page.locator("[aria-busy=true]").first().waitFor({ state: "detached" });
  const sizes = await page.evaluate(() =>
    /** @type {PerformanceResourceTiming[]} */ (performance.getEntriesByType("resource"))
      .filter(({ name }) => name.endsWith("/graphql"))
      .map(({ decodedBodySize }) => decodedBodySize),
  );
  await page.close();
  return { times, bytes: sizes.reduce((sum, size) => sum + size, 0) };
}

/**
 * Measures two directories in turns. The times are from the start of the navigation, with the browser's cache filled.
 *
 * @param {{small: string, large: string}} urls
 * @param {(name: string, measure: () => Promise<string>) => Promise<void>} report
 */
export async function consolePages({ small, large }, report) {
  for (const url of [small, large]) {
    const things = await (await fetch(`${url}/things?limit=1`)).json();
    if (things.length === 0) {
      console.error(`${url} has no Things. Load it first, with --only load.`);
      process.exitCode = 1;
      return;
    }
  }
  const { chromium } = await import("playwright-core").catch(() => {
    throw new Error("This needs `npm install --prefix bench`.");
  });
  const executablePath = execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
  const browser = await chromium.launch({ executablePath });
  try {
    const context = await browser.newContext({ viewport: { width: 1280, height: 800 } });
    for (const url of [small, large]) await visit(context, `${url}/ui/#/namespaces`, { heading: "h1" });
    /** @param {[string, Record<string, string>]} view @param {number} rounds */
    async function compare([page, parts], rounds) {
      /** @type {Awaited<ReturnType<typeof visit>>[][]} */
      const visits = [[], []];
      for (let round = 0; round < rounds; round++) {
        for (const [n, url] of [small, large].entries())
          visits[n].push(await visit(context, `${url}/ui/#/${page}`, parts));
      }
      const figures = Object.keys(parts).map((part) => {
        const [few, many] = visits.map((all) => median(all.map(({ times }) => times[part])));
        return `${part} ${few.toFixed(0)} and ${many.toFixed(0)} ms, ${(many / few).toFixed(1)} times`;
      });
      const sizes = visits.map((all) => (median(all.map(({ bytes }) => bytes)) / 1000).toFixed(0));
      return `${figures.join("; ")}; answers of ${sizes.join(" and ")} KB`;
    }
    await report("console, first visit", () => compare(VIEWS["all Things"], 1));
    for (const [name, view] of Object.entries(VIEWS)) await report(`console, ${name}`, () => compare(view, ROUNDS));
  } finally {
    await browser.close();
  }
}
