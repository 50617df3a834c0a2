// The Playground compiles its schemas again for each file, which is nine tenths of its time.
import { createRequire } from "node:module";

const require = createRequire(import.meta.resolve("@thing-description-playground/core"));

/** From now on, the validator that first got the TD, full TD or TM schema keeps answering for it. */
export function compileOnce() {
  const Ajv = require("ajv");
  const { addSchema, validate } = Ajv.prototype;
  const owners = new Map([["td", null], ["fulltd", null], ["tm", null]]);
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
}

/** The same for the schema of each assertion. It must be called before the assertion tester is loaded. */
export function compileAssertionsOnce() {
  const util = require("@thing-description-playground/assertions/util.js");
  const { validate } = util;
  const owners = new Map();
  util.validate = (data, schema, log) => {
    const ajvObject = owners.get(schema) ?? validate(data, schema, log).ajvObject;
    owners.set(schema, ajvObject);
    return { valid: ajvObject.validate("assertion", data), ajvObject };
  };
}
