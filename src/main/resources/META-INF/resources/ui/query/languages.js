// The query languages, by their names in the address and in GraphQL.
import { StreamLanguage } from "@codemirror/language";
import { simpleMode } from "@codemirror/legacy-modes/mode/simple-mode";
import { sparql } from "@codemirror/legacy-modes/mode/sparql";
import { xQuery } from "@codemirror/legacy-modes/mode/xquery";

/** @typedef {{label: string, syntax: import("@codemirror/state").Extension, help: string, examples: Record<string, string>}} Language */

/** @param {RegExp} keywords */
const simple = (keywords) =>
  StreamLanguage.define(
    simpleMode({
      start: [
        { regex: /"(?:[^"\\]|\\.)*"?|'(?:[^'\\]|\\.)*'?/, token: "string" },
        { regex: /#.*/, token: "comment" },
        { regex: keywords, token: "keyword" },
        { regex: /-?\d+(?:\.\d+)?/, token: "number" },
        { regex: /\w+/, token: "propertyName" },
      ],
    }),
  );

/** @type {Record<string, Language>} */
export const LANGUAGES = {
  jsonPath: {
    label: "JSONPath",
    syntax: simple(/[$@?*]|(?:true|false|null|length|count|match|search|value)\b/),
    help: "$ is the array of all TDs.",
    examples: {
      "Can be toggled": "$[?@.actions.toggle].id",
      Titles: "$[*].title",
      "Properties with a unit": "$[*].properties[?@.unit]",
      "Use OAuth 2": "$[?@.securityDefinitions[?@.scheme == 'oauth2']].id",
    },
  },
  xPath: {
    label: "XPath",
    syntax: StreamLanguage.define(xQuery),
    help: "The context has one element for each TD, with one element for each member.",
    examples: {
      "Properties per Thing": "* ! map { 'id': id, 'title': title, 'properties': count(properties/*) }",
      Titles: "*/title",
      "Have events": "*[events/*]/id",
    },
  },
  sparql: {
    label: "SPARQL",
    syntax: StreamLanguage.define(sparql),
    help: "The prefixes td, hctl, jsonschema, wotsec, htv, dct, schema, rdf and xsd are declared.",
    examples: {
      "Properties and units":
        "SELECT ?thing ?property ?unit {\n  ?thing td:hasPropertyAffordance [ td:name ?property ; schema:unitCode ?unit ]\n} ORDER BY ?thing LIMIT 1000",
      "Things by type":
        "SELECT ?type (count(*) AS ?things) {\n  ?thing a td:Thing, ?type\n} GROUP BY ?type ORDER BY DESC(?things)",
      Links:
        "SELECT ?thing ?relation ?target {\n  ?thing td:hasLink [ hctl:hasRelationType ?relation ; hctl:hasTarget ?target ]\n} LIMIT 1000",
    },
  },
  graphql: {
    label: "GraphQL",
    syntax: simple(/(?:query|mutation|fragment|on|true|false|null)\b/),
    help: "The first list of objects in the answer becomes the table.",
    examples: {
      "Last heard":
        "{\n  things(first: 20, orderBy: {field: MODIFIED, direction: DESC}) {\n    nodes { id title protocols registration { modified expires } }\n  }\n}",
      "Things by protocol": "{\n  facets { protocols { value count } }\n}",
      "Latest changes": "{\n  history(first: 20) { nodes { id kind time author } }\n}",
    },
  },
};
