// JSON as text. Parsing it would round large numbers and move members that are named by digits.

/** @typedef {(string | number)[]} Path */
/** @typedef {{path: Path, nameStart: number, start: number, end: number}} Span */

/** A string that lacks its end stops at the end of its line. @param {string} text */
const tokens = (text) => text.matchAll(/"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|[{}[\],:]|[^\s{}[\],:"]+/g);

/** Lays well-formed JSON out with one member a line. @param {string} text */
export function indent(text) {
  let out = "";
  let margin = "\n";
  let opened = false;
  for (const [token] of tokens(text)) {
    if (token === "}" || token === "]") {
      margin = margin.slice(0, -2);
      out += (opened ? "" : margin) + token;
    } else {
      out += (opened ? margin : "") + token + (token === "," ? margin : token === ":" ? " " : "");
    }
    opened = token === "{" || token === "[";
    if (opened) margin += "  ";
  }
  return out;
}

/** @param {string} token */
function nameOf(token) {
  try {
    return String(JSON.parse(token));
  } catch {
    return token;
  }
}

/**
 * Passes each value's span to a visitor, inner ones first. The text may be malformed or unfinished.
 *
 * @param {string} text
 * @param {(span: Span) => void} visit
 * @returns {{path: Path, expectsName: boolean}} where the text ends
 */
export function walk(text, visit = () => {}) {
  /** @type {{step: string | number | null, nameStart: number, start: number}[]} */
  const open = [];
  const path = () => open.flatMap(({ step }) => step ?? []);
  /** @param {number} start @param {number} end */
  function finish(start, end) {
    const parent = open.at(-1);
    visit({ path: path(), nameStart: typeof parent?.step === "string" ? parent.nameStart : start, start, end });
  }
  for (const { 0: token, index } of tokens(text)) {
    const inner = open.at(-1);
    if (token === "}" || token === "]") finish(open.pop()?.start ?? index, index + 1);
    else if (token === "," && inner) inner.step = typeof inner.step === "number" ? inner.step + 1 : null;
    else if (inner?.step === null) Object.assign(inner, { step: nameOf(token), nameStart: index });
    else if (token === "{" || token === "[")
      open.push({ step: token === "[" ? 0 : null, nameStart: index, start: index });
    else if (token !== ":") finish(index, index + token.length);
  }
  return { path: path(), expectsName: open.at(-1)?.step === null };
}

/** @param {string} text @param {Path} wanted @returns {Span | undefined} */
export function spanAt(text, wanted) {
  let found;
  walk(text, (span) => {
    if (span.path.length === wanted.length && wanted.every((step, i) => step === span.path[i])) found = span;
  });
  return found;
}

/** The text of the value at a path. @param {string} text @param {Path} path */
export function textAt(text, ...path) {
  const span = spanAt(text, path);
  return span ? text.slice(span.start, span.end) : "null";
}

/** Like JSON.parse, but a number that would be rounded keeps its digits, where the browser can do that. @param {string} text */
export function parseExactly(text) {
  const { rawJSON } = /** @type {{rawJSON?: (text: string) => object}} */ (JSON);
  /** @type {(name: string, value: any, context?: {source: string}) => any} */
  const keep = (_, value, context) =>
    typeof value === "number" && rawJSON && context && `${value}` !== context.source ? rawJSON(context.source) : value;
  return JSON.parse(text, keep);
}

/** Whether a parsed value is a JSON object. @param {unknown} value @returns {value is Record<string, any>} */
export const isObject = (value) =>
  typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;

/** A string as it is, and any other value as JSON. @param {unknown} value */
export const plainText = (value) => (typeof value === "string" ? value : (JSON.stringify(value) ?? ""));

/** @param {string} text */
export function isJson(text) {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}
