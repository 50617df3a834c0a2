// Prints the Thingweb Playground's verdicts on the files named, as one JSON object by file.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import playground from "@thing-description-playground/core";

// The Playground compiles its two schemas again for each file, which is nine tenths of its time.
// Here the validator that first got a schema keeps answering for it.
const Ajv = createRequire(import.meta.resolve("@thing-description-playground/core"))("ajv");
const { addSchema, validate } = Ajv.prototype;
const owners = new Map([["td", null], ["fulltd", null]]);
Ajv.prototype.addSchema = function (schema, key, ...rest) {
  if (owners.get(key)) {
    return this;
  }
  if (owners.has(key)) {
    owners.set(key, this);
  }
  return addSchema.call(this, schema, key, ...rest);
};
Ajv.prototype.validate = function (key, data) {
  const owner = owners.get(key) ?? this;
  const valid = validate.call(owner, key, data);
  this.errors = owner.errors;
  return valid;
};

// These two would fetch contexts and linked models.
const offline = { checkJsonLd: false, checkTmConformance: false };

const verdicts = {};
for (const file of process.argv.slice(2)) {
  const log = [];
  const { report, details } = await playground.tdValidator(readFileSync(file, "utf8"), (line) => log.push(line), offline);
  verdicts[file] = { schema: report.schema, defaults: report.defaults, ...details, log };
}
console.log(JSON.stringify(verdicts));
