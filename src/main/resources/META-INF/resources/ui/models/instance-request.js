// Turns the values of the form "Make a Thing" into the request for it.
import { isJson, isObject, parseExactly } from "../core/json-text.js";

/** @import { FormValues } from "../core/component.js" */
/** @typedef {{name: string, field: string, type: string | null}} Placeholder */

/** @param {Placeholder} placeholder @param {string} typed @param {boolean} asJson */
function valueOf({ name }, typed, asJson) {
  if (!asJson) return typed;
  if (!isJson(typed)) throw new Error(`The value of ${name} has to be JSON, such as 5, true or ["a", "b"].`);
  return parseExactly(typed);
}

/** An empty field is left out: the directory says which placeholders it needs. @param {Placeholder[]} placeholders @param {FormValues} values */
export function instanceRequest(placeholders, values) {
  const filled = placeholders.flatMap((placeholder, n) => {
    const typed = values.text(`value${n}`);
    const asJson = (placeholder.type ?? values.text(`type${n}`)) !== "string";
    return typed === undefined ? [] : [[placeholder.name, valueOf(placeholder, typed, asJson)]];
  });
  const further = values.text("further")?.trim() || "{}";
  if (!isJson(further) || !isObject(JSON.parse(further))) throw new Error("“Further members” has to be a JSON object.");
  const [scheme, href] = [values.text("scheme"), values.text("href")?.trim()];
  const td = {
    id: values.text("id")?.trim(),
    title: values.text("title"),
    ...(scheme && { securityDefinitions: { [scheme]: { scheme } }, security: [scheme] }),
    ...parseExactly(further),
  };
  return JSON.stringify({ placeholders: Object.fromEntries(filled), td, form: href ? { href } : undefined });
}
