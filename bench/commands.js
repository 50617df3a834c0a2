// Times the start of `wotdir serve`, and commands against that server, in turns.
// With WOTDIR_DATABASE_URL the server uses that database. Otherwise it uses an embedded one, whose creation is not timed.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { median } from "./median.js";

const COMMANDS = [["get", "urn:demo:hall-lamp"], ["list"], ["status"]];
const CALLS_PER_ROUND = 3;

const [wotdir, rounds = "5"] = process.argv.slice(2);
if (!wotdir) {
  console.log("node bench/commands.js WOTDIR [ROUNDS]");
  process.exit(2);
}
const folder = mkdtempSync(join(tmpdir(), "wotdir-bench-"));
chmodSync(folder, 0o755); // under root, PostgreSQL runs as another user

/** @param {string[]} command @param {string} url */
function milliseconds(command, url) {
  const began = performance.now();
  const { status, stderr } = spawnSync(wotdir, [...command, "--url", url]);
  if (status !== 0) throw new Error(`wotdir ${command[0]} failed: ${stderr}`);
  return performance.now() - began;
}

/** @returns {Promise<{start: number, calls: number[][]}>} the calls are by command */
async function round() {
  const began = performance.now();
  const flags = ["--demo", "--port", "0", "--data-dir", join(folder, "data")];
  const server = spawn(wotdir, ["serve", ...flags], { stdio: ["ignore", "pipe", "ignore"] });
  try {
    for await (const line of createInterface(server.stdout)) {
      const start = performance.now() - began;
      const url = line.replace(/.* /, "");
      const timed = (/** @type {string[]} */ command) => Array.from({ length: CALLS_PER_ROUND }, () => milliseconds(command, url));
      return { start, calls: COMMANDS.map(timed) };
    }
    throw new Error("The server did not start.");
  } finally {
    if (server.kill()) await once(server, "exit");
  }
}

try {
  await round();
  const measured = [];
  while (measured.length < Number(rounds)) measured.push(await round());
  const start = median(measured.map((times) => times.start));
  console.log(`serve: ${start.toFixed(0)} ms until it listens`);
  for (const [n, [name]] of COMMANDS.entries()) {
    const time = median(measured.flatMap((times) => times.calls[n]));
    console.log(`${name}: ${time.toFixed(0)} ms, ${(time / start).toFixed(2)} of the start`);
  }
} finally {
  rmSync(folder, { recursive: true });
}
