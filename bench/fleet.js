import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { Agent, request } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";

export const PER_SITE = 10;

/** Sample TDs of 1 to 8 KB, repeated under new ids. Ten Things share each site, with its type, words, unit, link and place. */
export class Fleet {
  /** @param {string} folder @param {number} size @param {number} clients how many register it at once */
  constructor(folder, size, clients) {
    this.size = size;
    this.clients = clients;
    this.scratch = mkdtempSync(join(tmpdir(), "bench"));
    const own = { id: "urn:bench:<n>", site: "site<site>", "@type": "Site<site>", title: "Thing <n> at site<site>" };
    const meter = { "@type": "Meter<site>", title: "room<site>east", unit: "unit<site>", forms: [{ href: "http://meter.example/" }] };
    /** @type {(td: {properties?: object, links?: object[]}) => object} */
    const linked = (td) => ({ properties: { ...td.properties, meter }, links: [...(td.links ?? []), { href: "urn:site:<site>" }] });
    this.templates = readdirSync(folder)
      .filter((name) => name.endsWith(".json"))
      .sort()
      .map((name) => JSON.parse(readFileSync(join(folder, name), "utf8")))
      .filter((td) => !("@id" in td) && String(td["@context"]).includes("/2022/wot/td/v1.1"))
      .filter((td) => JSON.stringify(td).length > 1000 && JSON.stringify(td).length < 8000)
      .map((td) => JSON.stringify({ ...td, ...own, ...linked(td), lat: "<site>e-4", long: 0, serial: "<serial>" }));
    if (this.templates.length === 0) throw new Error(`${folder} has no TD 1.1 of 1 to 8 KB.`);
    writeFileSync(join(this.scratch, "templates"), this.templates.join("\n"));
  }

  /** @param {number} n */
  td(n) {
    const template = this.templates[n % this.templates.length];
    return template.replaceAll("<n>", String(n)).replaceAll("<site>", String(Math.floor(n / PER_SITE)));
  }

  /**
   * @param {string} url
   * @param {number[]} numbers the Things to register
   * @param {(n: number) => string} query of each request
   */
  async load(url, numbers = [...Array(this.size).keys()], query = () => "") {
    const agent = new Agent({ keepAlive: true });
    const headers = { "Content-Type": "application/td+json" };
    /** @type {(n: number) => Promise<number>} */
    const put = (n) =>
      new Promise((resolve, reject) => {
        request(`${url}/things/urn:bench:${n}${query(n)}`, { method: "PUT", agent, headers }, (response) =>
          response.resume().on("end", () => resolve(response.statusCode ?? 0)),
        )
          .on("error", reject)
          .end(this.td(n));
      });
    const began = performance.now();
    let next = 0;
    let stored = 0;
    const worker = async () => {
      while (next < numbers.length) if ((await put(numbers[next++])) < 300) stored++;
    };
    await Promise.all(Array.from({ length: this.clients }, worker));
    agent.destroy();
    return `${stored} of ${numbers.length} in ${((performance.now() - began) / 1000).toFixed(1)} s`;
  }

  close() {
    rmSync(this.scratch, { recursive: true });
  }
}
