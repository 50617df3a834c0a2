// A shell command for each operation of a form. Whatever comes from the TD is quoted, and so stays one argument.

/**
 * @typedef {object} Form as GraphQL gives it: resolved, and with the standard's defaults
 * @property {string} href
 * @property {string[]} op
 * @property {string} contentType
 * @property {string | null} subprotocol
 * @property {string[]} security
 */

/** @typedef {{name: string, scheme: string, in: string | null, parameterName: string | null, oneOf: string[], allOf: string[]}} Scheme */
/** @typedef {{form: Form, written: Record<string, unknown>, schemes: Scheme[], body: string | undefined}} Use */

const SENDS = /^(write|invoke)/;
const LISTENS = /^(observe|subscribe)/;
const SCHEME = /^([a-z][a-z0-9+.-]*):\/\//i;
const TOKEN = /^[\w.-]+$/;

/**
 * Control characters could act on a terminal as they are pasted, so they are escaped as in a URL. A backslash stands
 * outside the quotes, where fish reads it as other shells do.
 *
 * @param {string} text
 */
const quoted = (text) =>
  `'${text.replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu, encodeURIComponent).replace(/['\\]/g, "'\\$&'")}'`;

/** Optional variables of a template are left out. The others stay for the reader to fill in. @param {string} href */
const target = (href) => href.replace(/\{[?&][^}]*\}/g, "");

/** @param {string} op @param {unknown} named by the form */
function method(op, named) {
  if (typeof named === "string" && /^[A-Za-z]+$/.test(named)) return named.toUpperCase();
  return op.startsWith("write") ? "PUT" : op.startsWith("invoke") ? "POST" : op.startsWith("cancel") ? "DELETE" : "GET";
}

/** The schemes that a request has to satisfy; of alternatives, the first. @param {string[]} names @param {Scheme[]} schemes */
function needed(names, schemes) {
  const found = new Set(schemes.filter(({ name }) => names.includes(name)));
  for (const { allOf, oneOf } of found) {
    schemes.filter(({ name }) => allOf.includes(name) || oneOf[0] === name).forEach((scheme) => found.add(scheme));
  }
  return [...found];
}

/** The secrets are shell variables. @param {Scheme} scheme */
function credentials({ scheme, in: place, parameterName }) {
  const name = parameterName && TOKEN.test(parameterName) ? parameterName : undefined;
  if (scheme === "basic") return '-u "$LOGIN:$PASSWORD"';
  if (scheme === "digest") return '--digest -u "$LOGIN:$PASSWORD"';
  if (scheme !== "apikey" && scheme !== "bearer" && scheme !== "oauth2") return "";
  const secret = scheme === "apikey" ? "$API_KEY" : "$TOKEN";
  if (place === "query") return name ? `--url-query "${name}=${secret}"` : "";
  if (place === "cookie") return name ? `-b "${name}=${secret}"` : "";
  if (place && place !== "header") return "";
  const header = name ?? "Authorization";
  return `-H "${header}: ${scheme !== "apikey" && /^authorization$/i.test(header) ? "Bearer " : ""}${secret}"`;
}

/** @param {string} op @param {Use} use */
function curl(op, { form, written, schemes, body }) {
  const verb = method(op, written["htv:methodName"]);
  const sends = SENDS.test(op) && body !== undefined;
  return [
    "curl",
    /[[\]{}]/.test(target(form.href)) && "-g",
    LISTENS.test(op) && "-N",
    (verb !== "GET" || sends) && `-X ${verb}`,
    ...needed(form.security, schemes).map(credentials),
    LISTENS.test(op) && form.subprotocol === "sse" && "-H 'Accept: text/event-stream'",
    sends && `-H ${quoted(`Content-Type: ${form.contentType}`)} --data-raw ${quoted(body)}`,
    quoted(target(form.href)),
  ];
}

/** @param {string} op @param {Use} use */
const coap = (op, { form, written, body }) => [
  "coap-client",
  `-m ${method(op, written["cov:method"] ?? written["cov:methodName"]).toLowerCase()}`,
  LISTENS.test(op) && "-s 60",
  SENDS.test(op) &&
    body !== undefined &&
    `-t ${quoted(form.contentType.split(";")[0])} -e ${quoted(body.replaceAll("%", "%25"))}`,
  quoted(target(form.href)),
];

/** The binding's terms name the topic. Older TDs have it as the path. @param {string} op @param {Use} use */
function mqtt(op, { form, written, body }) {
  const [, broker, path] = /^([^/]*\/\/[^/]*)\/?(.*)$/s.exec(target(form.href)) ?? [];
  const named = SENDS.test(op) ? written["mqv:topic"] : [written["mqv:filter"] ?? written["mqv:topic"]].flat()[0];
  const url = `-L ${quoted(`${broker}/${typeof named === "string" ? named : path}`)}`;
  if (SENDS.test(op)) return ["mosquitto_pub", url, body === undefined ? "-n" : `-m ${quoted(body)}`];
  return ["mosquitto_sub", url, !LISTENS.test(op) && "-C 1"];
}

/** @type {Map<string, (op: string, use: Use) => (string | false)[]>} */
const CLIENTS = new Map(
  Object.entries({ http: curl, coap, mqtt, ws: (_, { form }) => ["websocat", quoted(target(form.href))] }),
);

/** Undefined if no common program speaks the protocol, or if the operation only ends another. @param {string} op @param {Use} use */
export function commandFor(op, use) {
  const scheme = SCHEME.exec(use.form.href)?.[1].toLowerCase() ?? "";
  const client = CLIENTS.get(scheme) ?? CLIENTS.get(scheme.replace(/s$/, ""));
  return client && !op.startsWith("un") ? client(op, use).filter(Boolean).join(" ") : undefined;
}
