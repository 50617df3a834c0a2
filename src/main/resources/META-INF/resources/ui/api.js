// The directory's GraphQL API.
import { authorization } from "./login.js";

const endpoint = new URL("../graphql", location.href).href;

export const language = navigator.languages.join(",");

export class ApiError extends Error {
  /** @param {{message: string, extensions?: any}} error */
  constructor({ message, extensions }) {
    super(message);
    /** @type {string} */
    this.code = extensions?.code;
    /** @type {{field: string, description: string}[]} */
    this.mistakes = extensions?.validationErrors ?? [];
  }
}

/** The data, and the response's text, which still has every digit. @param {string} query @param {object} variables */
export async function exchange(query, variables = {}) {
  const headers = { "Content-Type": "application/json", ...(await authorization()) };
  const response = await fetch(endpoint, { method: "POST", headers, body: JSON.stringify({ query, variables }) });
  const text = await response.text();
  const { data, errors, detail, status } = JSON.parse(text);
  if (errors || !response.ok) {
    throw new ApiError(errors?.[0] ?? { message: detail, extensions: { code: status === 401 && "UNAUTHENTICATED" } });
  }
  return { data, text };
}

/** @param {string} query @param {object} [variables] @returns {Promise<any>} */
export const graphql = async (query, variables) => (await exchange(query, variables)).data;

/**
 * Calls `refresh` after changes, one call at a time and at most once a second, until the signal aborts.
 *
 * @param {{after: string, thingId?: string}} variables
 * @param {AbortSignal} signal
 * @param {() => Promise<unknown>} refresh
 */
export function follow(variables, signal, refresh) {
  const query = "subscription($after: String, $thingId: ID) { thingEvents(after: $after, thingId: $thingId) { revision } }";
  let stale = false;
  let refreshing = false;
  async function changed() {
    stale = true;
    if (refreshing) return;
    for (refreshing = true; stale && !signal.aborted; await new Promise((wake) => setTimeout(wake, 1000))) {
      stale = false;
      await refresh().catch(() => (stale = true));
    }
    refreshing = false;
  }
  /** @param {string | null} after */
  async function connect(after) {
    const payload = await authorization();
    if (signal.aborted) return;
    const socket = new WebSocket(endpoint.replace("http", "ws"), "graphql-transport-ws");
    signal.addEventListener("abort", () => socket.close());
    socket.onopen = () => socket.send(JSON.stringify({ type: "connection_init", payload }));
    // Every change leads to a whole refresh, so a new socket needs no replay.
    socket.onclose = () => setTimeout(() => connect(null), 2000);
    socket.onmessage = ({ data }) => {
      const { type } = JSON.parse(data);
      if (type === "error") return socket.close();
      if (type === "connection_ack") {
        socket.send(JSON.stringify({ type: "subscribe", id: "1", payload: { query, variables: { ...variables, after } } }));
      }
      if (type === "next" || after === null) changed();
    };
  }
  connect(variables.after);
}
