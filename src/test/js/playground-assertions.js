// Prints the results of the Thingweb Playground's assertion tester for the files named, as one JSON object by file.
// A file that it refuses has none. With --as-published first, it runs at its own speed.
import { readFileSync } from "node:fs";
import http from "node:http";
import https from "node:https";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { compileAssertionsOnce, compileOnce } from "./playground-schemas.js";

const files = process.argv.slice(2);
if (files[0] === "--as-published") {
  files.shift();
} else {
  compileOnce();
  compileAssertionsOnce();
}

// It would fetch the models that TDs link to.
globalThis.fetch = http.request = http.get = https.request = https.get = () => {
  throw new Error("offline");
};
// For a TD that it refuses, it rejects a promise that nobody has, and never settles the one that it returns.
let refuse;
process.on("unhandledRejection", (error) => refuse(error));
const print = console.log;
console.log = () => {};

const require = createRequire(import.meta.url);
const tester = require("@thing-description-playground/assertions");
const schemas = (kind) => {
  const folder = join(dirname(require.resolve("@thing-description-playground/assertions")), `assertions-${kind}`);
  return tester.collectAssertionSchemas(folder, join(folder, `${kind}AssertionList.json`), async (path) => readFileSync(path, "utf8"));
};
const [td, tm] = [await schemas("td"), await schemas("tm")];

const results = {};
for (const file of files) {
  const bytes = readFileSync(file);
  const rows = await new Promise((resolve, reject) => {
    refuse = reject;
    const isModel = [JSON.parse(bytes)["@type"]].flat().includes("tm:ThingModel");
    const tested = isModel ? tester.tmAssertionTests(bytes, tm, [], () => {}) : tester.tdAssertionTests(bytes, td, [], () => {});
    Promise.resolve(tested).then(resolve, reject);
  }).catch(() => []);
  results[file] = Object.fromEntries(rows.map((row) => [row.ID, row.Status]));
}
print(JSON.stringify(results));
