// The filters in the address of the list and the map.
import { duration, secondsAgo } from "../core/format.js";

/** Each facet's parameter in the address, its field in GraphQL, and its heading. */
export const FACETS = [
  { parameter: "namespace", field: "namespaces", label: "Namespace" },
  { parameter: "type", field: "types", label: "Type" },
  { parameter: "protocol", field: "protocols", label: "Protocol" },
  { parameter: "securityScheme", field: "securitySchemes", label: "Security" },
  { parameter: "affordanceType", field: "affordanceTypes", label: "Affordance type" },
  { parameter: "unit", field: "units", label: "Unit" },
];

/** The filters that take one text, under the same name in GraphQL. */
const TEXTS = { find: "Search", q: "Words", affordance: "Affordance", linksTo: "Links to", bbox: "Area" };

/** The filters that take seconds before now. */
const SPANS = { heard: "Heard within", silent: "Silent for" };

const NAMES = [...Object.keys(TEXTS), ...Object.keys(SPANS), ...FACETS.map((facet) => facet.parameter)];

/** Only the filters among some parameters. @param {URLSearchParams} parameters */
export const filtersIn = (parameters) =>
  new URLSearchParams([...parameters].filter(([name, value]) => NAMES.includes(name) && value.trim()));

/** Changes that take every filter out of an address. */
export const NO_FILTERS = Object.fromEntries(NAMES.map((name) => [name, null]));

/** Changes that lead to the first page. */
export const FIRST_PAGE = { after: null, before: null };

/** What changes the set of Things that pass some filters. @param {URLSearchParams} filters */
export const dependsOn = (filters) => (Object.keys(SPANS).some((name) => filters.has(name)) ? "renewals" : "changes");

/** GraphQL's ThingFilter, as of now. @param {URLSearchParams} filters @returns {Record<string, unknown>} */
export function thingFilter(filters) {
  const ago = (/** @type {string} */ name) => {
    const seconds = Number(filters.get(name));
    return seconds > 0 ? secondsAgo(Math.min(seconds, Date.now() / 1000)) : null;
  };
  const lists = FACETS.filter(({ parameter }) => parameter !== "namespace");
  return Object.fromEntries([
    ...[...Object.keys(TEXTS), "namespace"].map((name) => [name, filters.get(name)]),
    ...lists.map(({ parameter, field }) => [field, filters.getAll(parameter)]),
    ["modifiedSince", ago("heard")],
    ["modifiedBefore", ago("silent")],
  ]);
}

/** @param {string} name @param {string} value */
export function describeFilter(name, value) {
  const labels = new Map(Object.entries({ ...TEXTS, ...SPANS }));
  const label = labels.get(name) ?? FACETS.find((facet) => facet.parameter === name)?.label;
  return `${label}: ${name in SPANS ? duration(Number(value)) : name === "bbox" ? value.replaceAll(",", ", ") : value}`;
}
