// Times `wotdir assertions` and the Thingweb Playground's tester on the same files, each with its start.
// The Playground is one of the tests' packages: `npm install --prefix src/test/js` gets it.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const [wotdir, ...folders] = process.argv.slice(2);
if (folders.length === 0) {
  console.log("node bench/assertions.js WOTDIR FOLDER...");
  process.exit(2);
}
const files = folders.flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)));

/** @param {string} name @param {string} program @param {string[]} flags */
function seconds(name, program, flags) {
  const began = performance.now();
  const { status, stderr } = spawnSync(program, [...flags, ...files], { stdio: ["ignore", "ignore", "pipe"] });
  if (status !== 0) throw new Error(`${name} failed: ${stderr}`);
  const taken = (performance.now() - began) / 1000;
  console.log(`${name}: ${files.length} files in ${taken.toFixed(1)} s`);
  return taken;
}

const script = fileURLToPath(new URL("../src/test/js/playground-assertions.js", import.meta.url));
const ours = seconds("wotdir", wotdir, ["assertions"]);
seconds("the Playground, compiling each schema once", process.execPath, [script]);
const theirs = seconds("the Playground as published", process.execPath, [script, "--as-published"]);
console.log(`wotdir is ${Math.round(theirs / ours)} times as quick`);
