// One Thing, in the reader's language.
import { graphqlText, language } from "../core/api.js";
import { parseExactly, textAt } from "../core/json-text.js";

/** @import { Form, Scheme } from "./commands.js" */
/** @typedef {{name: string, title: string | null, description: string | null, types: string[], forms: Form[]}} Affordance */

/**
 * @typedef {object} Thing
 * @property {string} id
 * @property {string} title
 * @property {string | null} description
 * @property {string} revision
 * @property {string} namespace
 * @property {boolean} writable
 * @property {string[]} types
 * @property {string[]} protocols
 * @property {string[]} security
 * @property {string | null} base
 * @property {string | null} support
 * @property {{instance: string | null} | null} version
 * @property {{latitude: number, longitude: number} | null} position
 * @property {{created: string, modified: string, expires: string | null, ttl: number | null}} registration
 * @property {{name: string} | null} thingModel
 * @property {{href: string}[]} modelLinks
 * @property {Scheme[]} securityDefinitions
 * @property {Form[]} forms
 * @property {Affordance[]} properties
 * @property {Affordance[]} actions
 * @property {Affordance[]} events
 * @property {Record<string, any>} td
 * @property {string} text the TD as it is served
 */

const TEXTS = "types title(language: $language) description(language: $language)";
const FORMS = "forms { href op contentType subprotocol security }";

const THING = `query($id: ID!, $language: String) {
  thing(id: $id) {
    id revision namespace writable protocols security base support ${TEXTS} ${FORMS}
    version { instance } position { latitude longitude } registration { created modified expires ttl }
    thingModel { name } modelLinks: links(rel: "type") { href }
    securityDefinitions { name scheme in parameterName oneOf allOf }
    ${["properties", "actions", "events"].map((kind) => `${kind} { name ${TEXTS} ${FORMS} }`).join(" ")}
    td
  }
}`;

/** @param {string} id @param {AbortSignal} signal @returns {Promise<Thing | null>} */
export async function readThing(id, signal) {
  const answer = await graphqlText(THING, { id, language }, signal);
  const text = textAt(answer.text, "data", "thing", "td");
  return answer.data.thing && { ...answer.data.thing, text, td: parseExactly(text) };
}
