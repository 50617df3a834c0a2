// Requests to the directory, and their failures.
import { authorization } from "./login.js";

/** @typedef {{field: string, description: string}} Mistake */

/** The directory's own address, which may have a path prefix. */
export const base = new URL("..", location.href).href;

export const language = navigator.languages.join(",");

/** Some of the directory's messages end in advice for programs. @type {[RegExp, string][]} */
const ADVICE = [
  [/ Use PUT \/things.* to replace it\./, ""],
  [/An admin can create it with PUT \S+\.$/, "An administrator can create it under Administration."],
  [/Name one with \?namespace=.*$/, "Choose one."],
  [/Give the request a form, such as .*$/, "Fill in “Address of each affordance”."],
  [/Give each part its own, under tm:submodel\./, "Give each part its own, in “Further members”."],
];

export class ApiError extends Error {
  /**
   * @param {string} message
   * @param {string} code a GraphQL error's, or OFFLINE if the directory gave no answer
   * @param {Mistake[]} mistakes
   */
  constructor(message, code, mistakes = []) {
    super(ADVICE.reduce((text, [advice, instead]) => text.replace(advice, instead), message));
    this.code = code;
    this.mistakes = mistakes;
  }

  /** @param {{message: string, extensions?: {code?: string, validationErrors?: Mistake[]}}} error */
  static ofGraphQl({ message, extensions }) {
    return new ApiError(message, extensions?.code ?? "INVALID", extensions?.validationErrors);
  }

  /** @param {{status: number, detail?: string, validationErrors?: Mistake[]}} problem */
  static ofProblem({ status, detail, validationErrors }) {
    if (status === 502 || status === 504) return noAnswer();
    const code = { 401: "UNAUTHENTICATED", 403: "FORBIDDEN", 429: "BUSY", 503: "UNAVAILABLE" }[status] ?? "INVALID";
    return new ApiError(detail ?? `The directory answered with the status ${status}.`, code, validationErrors);
  }
}

export const noAnswer = () => new ApiError("The directory does not answer.", "OFFLINE");

/** @param {unknown} error @param {...string} codes */
export const hasCode = (error, ...codes) => error instanceof ApiError && codes.includes(error.code);

/** Whether the same request may succeed later. @param {unknown} error */
export const isPassing = (error) => hasCode(error, "OFFLINE", "UNAVAILABLE", "BUSY");

/**
 * Sends JSON, and returns the answer both parsed and as text, which still has every digit.
 *
 * @param {string} path
 * @param {string} body
 * @param {AbortSignal} [signal]
 * @returns {Promise<{response: Response, json: any, text: string}>}
 */
export async function post(path, body, signal) {
  const headers = { "Content-Type": "application/json", ...(await authorization()) };
  let response;
  try {
    response = await fetch(base + path, { method: "POST", headers, body, signal });
    const text = await response.text();
    return { response, text, json: JSON.parse(text) };
  } catch {
    // What is not JSON comes from a proxy.
    if (response?.status === 413) throw new ApiError("This is larger than the server takes.", "TOO_EXPENSIVE");
    throw noAnswer();
  }
}

/**
 * Runs an operation, and returns whatever data it has along with its errors.
 *
 * @param {string} query
 * @param {object} variables
 * @param {AbortSignal} [signal]
 * @returns {Promise<{data: any, errors: ApiError[], text: string}>}
 */
export async function exchange(query, variables = {}, signal) {
  const { response, json, text } = await post("graphql", JSON.stringify({ query, variables }), signal);
  if (!response.ok) throw ApiError.ofProblem({ ...json, status: response.status });
  return { data: json.data, errors: (json.errors ?? []).map(ApiError.ofGraphQl), text };
}

/** The same, but any error is thrown. @param {Parameters<typeof exchange>} request */
export async function graphqlText(...request) {
  const answer = await exchange(...request);
  if (answer.errors.length > 0) throw answer.errors[0];
  return answer;
}

/** @param {Parameters<typeof exchange>} request @returns {Promise<any>} */
export const graphql = async (...request) => (await graphqlText(...request)).data;
