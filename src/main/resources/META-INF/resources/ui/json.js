// JSON as text. Parsing it would round large numbers and move members that are named by digits.

/** @param {string} text */
const tokens = (text) => text.matchAll(/"(?:[^"\\]|\\.)*"|\{\s*\}|\[\s*\]|[{}[\],:]|[^\s{}[\],:"]+/g);

/** Lays JSON out with one member a line. @param {string} text */
export function indent(text) {
  let out = "";
  let margin = "\n";
  for (const [token] of tokens(text)) {
    if (token === "{" || token === "[") out += token + (margin += "  ");
    else if (token === "}" || token === "]") out += (margin = margin.slice(0, -2)) + token;
    else out += token + (token === "," ? margin : token === ":" ? " " : "");
  }
  return out;
}

/** The text of the last member of a response's innermost object. @param {string} response @param {string} name */
export function lastMember(response, name) {
  const start = response.indexOf(`"${name}":`);
  const depth = [...tokens(response.slice(0, start))].filter(([token]) => token === "{").length;
  return response.slice(start + name.length + 3, -depth);
}

/** The line of a field such as `properties.on.forms.0.href`, or else the first. @param {string} text @param {string} field */
export function lineOf(text, field) {
  /** @type {(string | number | null)[]} */
  const path = [];
  for (const { 0: token, index } of tokens(text)) {
    const last = path.length - 1;
    const step = path[last];
    if (token === "}" || token === "]") path.pop();
    else if (token === ",") path[last] = typeof step === "number" ? step + 1 : null;
    else if (step === null) path[last] = token.startsWith('"') ? JSON.parse(token) : token;
    else if (path.join(".") === field) return text.slice(0, index).split("\n").length;
    else if (token === "{" || token === "[") path.push(token === "[" ? 0 : null);
  }
  return 1;
}
