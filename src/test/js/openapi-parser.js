// Validates the OpenAPI documents in a JSON object, and prints the faults of those that fail under the same keys.
import { readFileSync } from "node:fs";
import { Validator } from "@seriousme/openapi-schema-validator";

const validator = new Validator();
const faults = {};
for (const [name, document] of Object.entries(JSON.parse(readFileSync(process.argv[2], "utf8")))) {
  const { valid, errors } = await validator.validate(document);
  if (!valid) {
    faults[name] = errors;
  }
}
console.log(JSON.stringify(faults));
