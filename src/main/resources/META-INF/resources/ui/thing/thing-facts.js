import { html } from "lit";
import { duration } from "../core/format.js";
import { route } from "../core/router.js";
import { when } from "../parts/relative-time.js";
import { address, facts } from "../parts/templates.js";

/** @import { Thing } from "./read-thing.js" */

/** Each value leads to the other Things that have it. @param {string} filter @param {string[]} values */
const filterLinks = (filter, values) =>
  values.length > 0 &&
  html`<span class="tags"
    >${values.map((value) => html`<a class="tag" href=${route("", { [filter]: value })}>${value}</a>`)}</span
  >`;

/** @param {Thing} thing */
function model({ thingModel, modelLinks }) {
  if (thingModel) return html`<a href=${route("model", { name: thingModel.name })}>${thingModel.name}</a>`;
  return modelLinks.length > 0 && html`${address(modelLinks[0].href)} <span class="faint">(not stored here)</span>`;
}

/** @param {Thing} thing */
export function thingFacts(thing) {
  const { registration, position, security } = thing;
  const place = position && `${position.latitude},${position.longitude}`;
  const schemes = thing.securityDefinitions.map(
    ({ name, scheme }) =>
      html`<div class=${security.includes(name) ? "" : "faint"}>
        ${name === scheme ? name : `${name} (${scheme})`}
      </div>`,
  );
  return html`<section class="card" aria-label="Facts">
    ${facts({
      Types: filterLinks("type", thing.types),
      Protocols: filterLinks("protocol", thing.protocols),
      Model: model(thing),
      Security: schemes,
      Base: thing.base && address(thing.base),
      Position: place && html`<a href=${route("map", { view: `${place},17` })}>${place.replace(",", ", ")}</a>`,
      Version: thing.version?.instance,
      Support: thing.support && address(thing.support),
      Namespace: thing.namespace,
      Registered: when(registration.created),
      "Last heard": when(registration.modified),
      Expires: when(registration.expires),
      "Time to live": registration.ttl && duration(registration.ttl),
      Revision: thing.revision,
    })}
  </section>`;
}
