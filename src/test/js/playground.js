// Prints the Thingweb Playground's verdicts on the files named, as one JSON object by file.
import { readFileSync } from "node:fs";
import playground from "@thing-description-playground/core";
import { compileOnce } from "./playground-schemas.js";

compileOnce();

// These two would fetch contexts and linked models.
const offline = { checkJsonLd: false, checkTmConformance: false };

const verdicts = {};
for (const file of process.argv.slice(2)) {
  const log = [];
  const { report, details } = await playground.tdValidator(readFileSync(file, "utf8"), (line) => log.push(line), offline);
  verdicts[file] = { schema: report.schema, defaults: report.defaults, ...details, log };
}
console.log(JSON.stringify(verdicts));
