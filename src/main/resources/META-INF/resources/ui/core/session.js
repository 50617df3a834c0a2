// Who uses the console, and what they may do.
import { graphql, noAnswer } from "./api.js";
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

const CALLER = "{ caller { subject tokenError reader writer admin writableNamespaces } }";

/** @returns {Promise<typeof caller>} */
export async function startSession() {
  if (!(await loadSettings())) throw noAnswer();
  if (settings.authentication) caller.refusal ||= await finishLogin();
  const { tokenError, ...rights } = (await graphql(CALLER)).caller;
  if (tokenError && isLoggedIn()) {
    caller.refusal = tokenError;
    forgetTokens();
    return startSession();
  }
  Object.assign(caller, rights);
  caller.name = userName() ?? caller.subject ?? "";
  return caller;
}

/** @returns {Promise<string[]>} */
const readableNamespaces = async () =>
  (await graphql("{ namespaces { name } }")).namespaces.map((/** @type {{name: string}} */ each) => each.name);

/** Empty if they cannot be listed, for someone who may write to all and read none. */
export async function writableNamespaces() {
  if (!caller.writableNamespaces.includes("*")) return caller.writableNamespaces;
  return caller.reader ? readableNamespaces() : [];
}
