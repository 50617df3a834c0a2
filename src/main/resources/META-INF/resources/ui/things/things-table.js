import { html, nothing } from "lit";
import { live } from "lit/directives/live.js";
import { repeat } from "lit/directives/repeat.js";
import { when } from "../parts/relative-time.js";
import { tags, thingName } from "../parts/templates.js";

/**
 * @typedef {object} ThingRow
 * @property {string} id
 * @property {string} title
 * @property {string} revision
 * @property {string} namespace
 * @property {boolean} writable
 * @property {string[]} types
 * @property {string[]} protocols
 * @property {{modified: string, expires: string | null}} registration
 */

/** @typedef {{has: (id: string) => boolean, set: (things: ThingRow[], selected: boolean) => void}} Selection */

/** The fields of a {@link ThingRow}. The query has to declare $language. */
export const ROW_FIELDS =
  "id title(language: $language) revision namespace writable types protocols registration { modified expires }";

/** @param {Selection} selection @param {ThingRow[]} things @param {string} label */
function checkbox(selection, things, label) {
  const selected = things.filter(({ id }) => selection.has(id)).length;
  return html`<input
    type="checkbox"
    aria-label=${label}
    .checked=${live(selected === things.length)}
    .indeterminate=${live(selected > 0 && selected < things.length)}
    @change=${() => selection.set(things, selected < things.length)}
  />`;
}

/** @param {ThingRow[]} things @param {Selection} [selection] */
export function thingsTable(things, selection) {
  /** @param {ThingRow} thing */
  const row = (thing) =>
    html`<tr>
      ${selection ? html`<td class="check">${checkbox(selection, [thing], `Select ${thing.id}`)}</td>` : nothing}
      <td class="name"><div>${thingName(thing)}</div></td>
      <td data-label="Types">${tags(thing.types, 2)}</td>
      <td data-label="Protocols">${tags(thing.protocols, 3)}</td>
      <td data-label="Namespace">${thing.namespace}</td>
      <td data-label="Last heard" class="time">${when(thing.registration.modified)}</td>
      <td data-label="Expires" class="time">${when(thing.registration.expires)}</td>
    </tr>`;
  const columns = ["Title and id", "Types", "Protocols", "Namespace", "Last heard", "Expires"];
  return html`<table class="rows things">
    <thead>
      <tr>
        ${selection ? html`<td class="check">${checkbox(selection, things, "Select all on this page")}</td>` : nothing}
        ${columns.map((name) => html`<th scope="col">${name}</th>`)}
      </tr>
    </thead>
    <tbody>
      ${repeat(things, ({ id }) => id, row)}
    </tbody>
  </table>`;
}
