// The benchmark's command line: it loads a fleet into a directory and prints one figure a line.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { importAll, NoBatches, renewInBatches, versionSize } from "./batches.js";
import { consolePages } from "./console.js";
import { databaseAlone } from "./database.js";
import { eventLatency } from "./events.js";
import { Fleet } from "./fleet.js";
import { resident, tables } from "./footprint.js";
import { catalogue } from "./models.js";
import { questions } from "./questions.js";
import { searches } from "./searches.js";
import { tenants } from "./tenants.js";
import { throughput, workloads } from "./throughput.js";

const USAGE = `bench/run URL[,URL...] FOLDER [options]

Registers copies of the TDs in FOLDER with the directory at URL, which has authentication off, and measures it.
Several URLs are replicas, which share the load.

  --things N        how many Things (10000); those that are there already stay
  --seconds N       for each measurement, after a warm-up as long (5)
  --clients N       how many register the Things at once (32)
  --subscribers N   for the event latency (100)
  --only PATTERN    only the measurements whose names match
  --import WOTDIR   loads the Things with that program's import, such as bin/wotdir
  --start COMMAND   starts the server, and measures its start-up and memory
  --pid N           measures the memory of a server that runs already
  --database URL    measures the size of its tables, and PostgreSQL alone, with psql and pgbench
  --sparql URL      the endpoint for the ten questions (the directory's own)
  --soak MINUTES    only heartbeats and replacements, with figures for each minute
  --alone URL       only a tenant's reads, against this empty directory, which gets that tenant's Things
  --namespaces N    how many tenants share the Things, with --alone (100)
  --console URL     only the console in Chromium, against this second directory; load both first, with --only load
  --models N        only searches of the catalogue, with a tenth of N and then N copies of the Thing Models in FOLDER`;

const text = /** @type {const} */ ({ type: "string" });
const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    ...{ things: text, seconds: text, subscribers: text, only: text, start: text, pid: text },
    ...{ database: text, soak: text, alone: text, namespaces: text, import: text, models: text },
    ...{ clients: text, sparql: text, console: text },
    help: { type: "boolean" },
  },
});
if (options.help || positionals.length !== 2) {
  console.log(USAGE);
  process.exit(options.help ? 0 : 2);
}
const urls = positionals[0].split(",").map((url) => url.replace(/\/$/, ""));
const seconds = Number(options.seconds ?? 5);
const fleet = new Fleet(positionals[1], Number(options.things ?? 10_000), Number(options.clients ?? 32));
let pid = options.pid;

/** @param {string} name @param {() => Promise<string>} measure */
async function report(name, measure) {
  if (!new RegExp(options.only ?? "").test(name)) return;
  const figure = await measure().catch((error) => (error instanceof NoBatches ? error.message : Promise.reject(error)));
  console.log(`${name}: ${figure}`);
}

function footprint() {
  const figures = [pid && resident(pid), options.database && tables(options.database)];
  return figures.filter(Boolean).join("; ") || "needs --pid, --start or --database";
}

/** @param {string} command */
async function start(command) {
  const began = performance.now();
  const server = spawn("sh", ["-c", `exec ${command}`], { stdio: "ignore" });
  const answers = () => fetch(`${urls[0]}/things/urn:bench:0`).then((response) => response.status < 500, () => false);
  while (!(await answers())) {
    if (server.exitCode !== null) throw new Error("The server did not start.");
    await sleep(10);
  }
  console.log(`start-up: ${Math.round(performance.now() - began)} ms`);
  pid = String(server.pid);
  console.log(`memory when idle: ${footprint()}`);
  return server;
}

/** @param {number} minutes */
async function soak(minutes) {
  const { heartbeat, replace } = workloads();
  for (let minute = 1; minute <= minutes; minute++) {
    const figures = await Promise.all([heartbeat, replace].map((work) => throughput(urls, fleet, work, 60, 16)));
    console.log(`minute ${minute}: heartbeat ${figures[0]}; replace ${figures[1]}; ${footprint()}`);
  }
}

async function measure() {
  const endpoint = options.sparql ?? `${urls[0]}/search/sparql`;
  for (const [name, search] of [...Object.entries(searches(urls[0], fleet)), ...questions(endpoint)]) {
    await report(name, () => search(seconds));
  }
  for (const [name, work] of Object.entries(workloads())) {
    await report(name, async () => {
      await throughput(urls, fleet, work, seconds, 32);
      return throughput(urls, fleet, work, seconds, 32);
    });
  }
  await report("renewals in batches", async () => {
    await renewInBatches(urls[0], fleet, seconds);
    return renewInBatches(urls[0], fleet, seconds);
  });
  await report("size of a version", () => versionSize(urls[0], fleet));
  await report("events", () => eventLatency(urls, Number(options.subscribers ?? 100)));
  await report("memory", async () => footprint());
  await report("PostgreSQL alone", async () => (options.database ? databaseAlone(options.database, fleet, seconds) : "needs --database"));
  await report("shedding", async () => {
    const crowded = await throughput(urls, fleet, workloads().replace, seconds, 4000);
    return `4000 connections: ${crowded}; then 32: ${await throughput(urls, fleet, workloads().replace, seconds, 32)}`;
  });
}

const server = options.start ? await start(options.start) : undefined;
try {
  if (options.models) {
    await catalogue(urls[0], positionals[1], Number(options.models), seconds, report);
  } else if (options.console) {
    await consolePages({ small: urls[0], large: options.console }, report);
  } else if (options.alone) {
    await tenants({ shared: urls[0], alone: options.alone }, fleet, Number(options.namespaces ?? 100), seconds, report);
  } else {
    await report("load", () => (options.import ? importAll(options.import, urls[0], fleet) : fleet.load(urls[0])));
    await (options.soak ? soak(Number(options.soak)) : measure());
  }
} finally {
  fleet.close();
  if (server?.kill()) await once(server, "exit");
}
