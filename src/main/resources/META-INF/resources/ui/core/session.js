// Who uses the console, and what they may do.
import { ApiError, graphql, hasCode } from "./api.js";
import { finishLogin, forgetTokens, isLoggedIn, loadSettings, settings, userName } from "./login.js";

export const caller = {
  /** @type {string | null} */
  subject: null,
  name: "",
  reader: false,
  writer: false,
  admin: false,
  /** @type {string[]} */
  writableNamespaces: [],
  /** Why the last login did not work. */
  refusal: "",
};

const CALLER = "{ caller { subject reader writer admin writableNamespaces } }";

/** @returns {Promise<typeof caller>} */
export async function startSession() {
  if (!(await loadSettings())) throw new ApiError("The directory does not answer.", "OFFLINE");
  if (settings.authentication) caller.refusal ||= await finishLogin();
  try {
    Object.assign(caller, (await graphql(CALLER)).caller);
  } catch (error) {
    if (!hasCode(error, "UNAUTHENTICATED") || !isLoggedIn()) throw error;
    caller.refusal = /** @type {Error} */ (error).message;
    forgetTokens();
    return startSession();
  }
  caller.name = userName() ?? caller.subject ?? "";
  return caller;
}

/** @returns {Promise<string[]>} */
export const readableNamespaces = async () =>
  (await graphql("{ namespaces { name } }")).namespaces.map((/** @type {{name: string}} */ each) => each.name);

/** Empty if they cannot be listed, for someone who may write to all and read none. */
export async function writableNamespaces() {
  if (!caller.writableNamespaces.includes("*")) return caller.writableNamespaces;
  return caller.reader ? readableNamespaces() : [];
}
