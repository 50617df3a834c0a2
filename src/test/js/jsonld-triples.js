// Writes the triples that jsonld.js reads in a TD, as N-Triples. W3C's contexts come from a folder, and any other is given.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import jsonld from "jsonld";

const [folder, text, otherContext] = process.argv.slice(2);
const FILES = {
  "https://www.w3.org/2022/wot/td/v1.1": "td-context.jsonld",
  "https://www.w3.org/2022/wot/discovery": "discovery-context.jsonld",
};
const read = (url) => (FILES[url] ? readFileSync(join(folder, FILES[url]), "utf8") : otherContext);
const documentLoader = async (url) => ({ documentUrl: url, document: JSON.parse(read(url)) });
process.stdout.write(await jsonld.toRDF(JSON.parse(text), { base: "http://base.invalid/a/b", documentLoader, format: "application/n-quads" }));
