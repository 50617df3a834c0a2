// Splits a file into its documents as the command does: one, several in a row, JSON Lines, or the items of an array.
// Nothing is parsed here, so a malformed document does not affect the others.

/** The index after the value that starts at an index. @param {string} text @param {number} start @param {boolean} inArray */
function endOfValue(text, start, inArray) {
  let [depth, inString, at] = [0, false, start];
  do {
    const c = text[at++];
    if (inString && c === "\\") at++;
    else if (c === '"' || (inString && c === "\n")) inString = !inString;
    else if (!inString && (c === "{" || c === "[")) depth++;
    else if (!inString && (c === "}" || c === "]") && --depth === 0) break;
  } while (at < text.length && (depth > 0 || inString || !(inArray ? "\n,]" : "\n").includes(text[at])));
  return at;
}

/** @param {string} text @param {boolean} byLines @returns {Generator<{text: string, line: number, end: number}>} */
export function* documentsIn(text, byLines) {
  let [at, line, inArray] = [0, 1, false];
  while (at < text.length) {
    const c = text[at];
    if (/\s/.test(c) || (inArray ? c === "," || c === "]" : c === "[")) {
      inArray = c === "[" || (inArray && c !== "]");
      line += c === "\n" ? 1 : 0;
      at++;
      continue;
    }
    const isLine = byLines && !inArray;
    const end = isLine ? (text.indexOf("\n", at) + 1 || text.length + 1) - 1 : endOfValue(text, at, inArray);
    const document = text.slice(at, end);
    yield { text: document, line, end };
    const breaks = document.split("\n").length - 1;
    // Once an object has filled exactly one line, each line is a document.
    byLines = isLine || (!inArray && c === "{" && breaks === 0 && /[\r\n]/.test(text[end] ?? ""));
    [at, line] = [end, line + breaks];
  }
  if (inArray) yield { text: "[", line, end: at };
}
