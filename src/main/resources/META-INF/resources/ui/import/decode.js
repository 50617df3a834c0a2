// Reads a file as text. Unicode is recognised by its byte-order mark or its zero bytes; a code page is never guessed.

/** @param {Uint8Array} bytes */
function unicodeOf([a, b, c, d]) {
  if (a === 0 && b === 0) return "utf-32be";
  if (c === 0 && d === 0 && (b === 0 || (a === 0xff && b === 0xfe))) return "utf-32le";
  if (a === 0 || (a === 0xfe && b === 0xff)) return "utf-16be";
  if (b === 0 || (a === 0xff && b === 0xfe)) return "utf-16le";
  return a === 0xef && b === 0xbb && c === 0xbf ? "utf-8" : undefined;
}

/** Browsers have no decoder for it. @param {ArrayBuffer} buffer @param {boolean} littleEndian */
function fromUtf32(buffer, littleEndian) {
  const view = new DataView(buffer);
  let text = "";
  for (let at = 0; at < buffer.byteLength; at += 4) text += String.fromCodePoint(view.getUint32(at, littleEndian));
  return text.replace(/^\uFEFF/, "");
}

/** @param {File} file @param {string} charset for a file that does not show its encoding */
export async function decode(file, charset = "utf-8") {
  const buffer = await file.arrayBuffer().catch(() => Promise.reject(new Error("The file cannot be read.")));
  const encoding = unicodeOf(new Uint8Array(buffer)) ?? charset;
  try {
    if (encoding.startsWith("utf-32")) return fromUtf32(buffer, encoding.endsWith("le"));
    return new TextDecoder(encoding, { fatal: true }).decode(buffer);
  } catch {
    throw new Error(
      `The file is not valid ${encoding.toUpperCase()}. Save it as UTF-8, or import it with its encoding chosen.`,
    );
  }
}
