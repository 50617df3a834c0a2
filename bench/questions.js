// Ten kinds of SPARQL query that applications put to a directory, for any endpoint that holds a fleet's triples.
import { latency } from "./searches.js";

const PREFIXES = Object.entries({
  td: "https://www.w3.org/2019/wot/td#",
  hctl: "https://www.w3.org/2019/wot/hypermedia#",
  jsonschema: "https://www.w3.org/2019/wot/json-schema#",
  schema: "http://schema.org/",
  dct: "http://purl.org/dc/terms/",
}).map(([prefix, iri]) => `PREFIX ${prefix}: <${iri}>`);

const QUERIES = {
  "Things of a site": "SELECT ?thing { ?thing td:site 'site2' }",
  "all Things, counted": "SELECT (COUNT(?thing) AS ?things) { ?thing a td:Thing }",
  "Things for each type": "SELECT ?class (COUNT(?thing) AS ?things) { ?thing a td:Thing ; a ?class } GROUP BY ?class",
  "properties for each unit": `SELECT ?code (COUNT(?property) AS ?properties) {
    ?thing td:hasPropertyAffordance ?property . ?property schema:unitCode ?code } GROUP BY ?code`,
  "three affordances": `SELECT DISTINCT ?thing {
    ?thing td:hasPropertyAffordance [ a jsonschema:BooleanSchema ] ; td:hasActionAffordance [] ; td:hasEventAffordance [] }`,
  "part of a title": "SELECT ?thing { ?thing a td:Thing ; dct:title ?name FILTER CONTAINS(LCASE(?name), 'at site1') }",
  "CoAP forms": `SELECT DISTINCT ?thing {
    ?thing (td:hasActionAffordance | td:hasPropertyAffordance) / td:hasForm / hctl:hasTarget ?target
    FILTER STRSTARTS(STR(?target), 'coap') }`,
  "no actions": "SELECT (COUNT(?thing) AS ?things) { ?thing a td:Thing FILTER NOT EXISTS { ?thing td:hasActionAffordance [] } }",
  "most properties": `SELECT ?thing (COUNT(?property) AS ?properties) { ?thing td:hasPropertyAffordance ?property }
    GROUP BY ?thing ORDER BY DESC(?properties) ?thing LIMIT 10`,
  "pairs at a site": `SELECT (COUNT(*) AS ?pairs) {
    ?sender td:hasEventAffordance [] ; td:site ?place . ?receiver td:hasActionAffordance [] ; td:site ?place }`,
};

/**
 * @param {string} endpoint
 * @returns {[string, (seconds: number) => Promise<string>][]}
 */
export function questions(endpoint) {
  return Object.entries(QUERIES).map(([name, query]) => {
    const url = `${endpoint}?query=${encodeURIComponent([...PREFIXES, query].join("\n"))}`;
    return [`question, ${name}`, (seconds) => latency(() => url, 1, seconds, { Accept: "application/sparql-results+json" })];
  });
}
