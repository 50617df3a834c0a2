// Reading and storing the text of a model.
import { graphql, graphqlText } from "../core/api.js";
import { indent, textAt } from "../core/json-text.js";

const TEXT =
  "query($name: String!, $version: Int) { model(name: $name) { tm(version: $version) sdf(version: $version) } }";

const PUT = `mutation($name: String!, $text: JSON!, $url: String, $compatible: Boolean) {
  putModel(name: $name, tm: $text, url: $url, compatible: $compatible)
}`;

/**
 * A version, or the newest, laid out. If it was converted from SDF, `source` is that file: it is what has to be edited,
 * since storing the model itself would drop the file.
 *
 * @param {string} name
 * @param {{version?: number, signal?: AbortSignal}} options
 */
export async function readModel(name, { version, signal } = {}) {
  const { data, text } = await graphqlText(TEXT, { name, version }, signal);
  if (!data.model) return null;
  const model = indent(textAt(text, "data", "model", "tm"));
  const isSdf = data.model.sdf !== null;
  return { model, isSdf, source: isSdf ? indent(textAt(text, "data", "model", "sdf")) : model };
}

/** The field `model` of an answer. A model can be deleted while its page is open. @param {{model: any}} data */
export function modelIn({ model }) {
  if (!model) throw new Error("The model has been deleted.");
  return model;
}

/** @param {{name: string, text: string, url?: string | null, compatible?: boolean}} model */
export const storeModel = (model) => graphql(PUT, model);
