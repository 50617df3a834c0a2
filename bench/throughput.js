import { execFile } from "node:child_process";
import { randomUUID } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { PER_SITE } from "./fleet.js";

/** For each workload, the arguments of wrk.format in Lua, where `n` is a random Thing and `td(n)` a new TD for it. */
export function workloads() {
  const thing = 'prefix .. "/things/urn:bench:" .. n';
  /** @param {string} fields */
  const page = (fields) =>
    `"POST", prefix .. "/graphql", type("json"), '{"query": "{ things(first: 100) { nodes { ${fields} } } }"}'`;
  return {
    get: `"GET", ${thing}`,
    "page of 100, REST": '"GET", prefix .. "/things?limit=100&offset=" .. (n % 500)',
    "page of 100, GraphQL": page("id td"),
    "page of 100, GraphQL fields": page("id title types"),
    heartbeat: `"PATCH", ${thing}, type("merge-patch+json"), "{}"`,
    replace: `"PUT", ${thing}, type("td+json"), td(n)`,
  };
}

/**
 * Runs one workload with wrk, against all replicas at once.
 *
 * @param {string[]} urls
 * @param {import("./fleet.js").Fleet} fleet
 * @param {string} workload
 * @param {number} duration in seconds, which wrk needs whole
 * @param {number} connections in all
 */
export async function throughput(urls, fleet, workload, duration, connections) {
  const seconds = Math.ceil(duration);
  const reports = await Promise.all(
    urls.map(async (url) => {
      const script = join(fleet.scratch, `${randomUUID()}.lua`);
      writeFileSync(script, lua(url, fleet, workload));
      const flags = ["-t1", `-c${Math.ceil(connections / urls.length)}`, `-d${seconds}s`, "--timeout=30s", "--latency"];
      return (await promisify(execFile)("wrk", [...flags, "-s", script, url])).stdout;
    }),
  );
  /** @param {RegExp} figure */
  const sum = (figure) => reports.reduce((total, report) => total + Number(report.match(figure)?.[1] ?? 0), 0);
  const failed = sum(/Non-2xx or 3xx responses: (\d+)/);
  const p99 = reports.map((report) => report.match(/^\s+99%\s+(\S+)/m)?.[1]).join(" and ");
  return `${Math.round((sum(/(\d+) requests in/) - failed) / seconds)}/s, p99 ${p99}, ${failed} failed`;
}

/** @param {string} url @param {import("./fleet.js").Fleet} fleet @param {string} workload */
function lua(url, fleet, workload) {
  return `
    math.randomseed(${Math.floor(Math.random() * 1e9)})
    local prefix = ${JSON.stringify(new URL(url).pathname.replace(/\/$/, ""))}
    local templates = {}
    for line in io.lines(${JSON.stringify(join(fleet.scratch, "templates"))}) do templates[#templates + 1] = line end
    local function type(subtype) return {["Content-Type"] = "application/" .. subtype} end
    local function td(n)
      local values = {n = n, site = math.floor(n / ${PER_SITE}), serial = math.random(1e9)}
      return (templates[n % #templates + 1]:gsub("<(%l+)>", values))
    end
    request = function()
      local n = math.random(0, ${fleet.size - 1})
      return wrk.format(${workload})
    end`;
}
