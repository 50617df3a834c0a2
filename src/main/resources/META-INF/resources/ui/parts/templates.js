// Small pieces that many pages have.
import { html, nothing } from "lit";
import { valueOf } from "../core/component.js";
import { shortened } from "../core/format.js";
import { route } from "../core/router.js";

/** @param {string[]} labels @param {number} max */
export const tags = (labels, max = Infinity) =>
  html`<span class="tags">
    ${labels.slice(0, max).map((label) => html`<span class="tag" title=${label}>${shortened(label, 40)}</span>`)}
    ${labels.length > max ? html`<span class="faint" title=${labels.slice(max).join(", ")}>+${labels.length - max}</span>` : nothing}
  </span>`;

/** @param {{id: string, title?: string}} thing */
export const thingLink = ({ id, title }) =>
  html`<a href=${route("thing", { id })}><bdi>${shortened(title?.trim() || id, 120)}</bdi></a>`;

/** Its title as a link, and its id below. @param {{id: string, title?: string}} thing */
export const thingName = (thing) =>
  html`${thingLink(thing)}${thing.title?.trim() ? html`<code class="id">${shortened(thing.id, 200)}</code>` : nothing}`;

/** A link if it leads to the web, and otherwise text. @param {string} href */
export const address = (href) =>
  /^https?:\/\/[^{}]*$/i.test(href)
    ? html`<a class="address" href=${href} rel="noreferrer" target="_blank">${href}</a>`
    : html`<span class="address">${href}</span>`;

/** @param {string} label @param {{label: unknown, href: string, current: boolean}[]} items */
export const tabs = (label, items) =>
  html`<nav class="tabs" aria-label=${label}>
    ${items.map(({ label, href, current }) => html`<a href=${href} aria-current=${current ? "page" : "false"}>${label}</a>`)}
  </nav>`;

/**
 * @param {string} label
 * @param {[string, string][]} choices each value with its text
 * @param {string} chosen
 * @param {(value: string) => unknown} choose
 */
export const select = (label, choices, chosen, choose) =>
  html`<select aria-label=${label} @change=${(/** @type {Event} */ event) => choose(valueOf(event))}>
    ${choices.map(([value, text]) => html`<option value=${value} .selected=${value === chosen}>${text}</option>`)}
  </select>`;

/** On a phone, each row becomes a block, and each cell gets its column's name. @param {string[]} columns @param {unknown[][]} rows */
export const table = (columns, rows) =>
  html`<table class="rows">
    <thead>
      <tr>
        ${columns.map((name) => html`<th scope="col">${name || html`<span class="unseen">Actions</span>`}</th>`)}
      </tr>
    </thead>
    <tbody>
      ${rows.map(
        (row) =>
          html`<tr>
            ${row.map((cell, n) => html`<td data-label=${n > 0 ? columns[n] : ""}><div>${cell}</div></td>`)}
          </tr>`,
      )}
    </tbody>
  </table>`;

/** Terms with their values. One without a value is left out. @param {Record<string, unknown>} values */
export const facts = (values) =>
  html`<dl class="facts">
    ${Object.entries(values).map(([term, value]) =>
      value
        ? html`<dt>${term}</dt>
            <dd>${value}</dd>`
        : nothing,
    )}
  </dl>`;

/** Links to other pages of a list. One without an address is left out. @param {Record<string, string | false>} links */
export const pager = (links) =>
  Object.values(links).some(Boolean)
    ? html`<nav class="row pager" aria-label="Paging">
        ${Object.entries(links).map(([label, href]) => (href ? html`<a class="button" href=${href}>${label}</a>` : nothing))}
      </nav>`
    : nothing;

/** @param {string} label @param {unknown} control @param {string} [help] */
export const field = (label, control, help) =>
  html`<label class="field">${label}${control}${help && html`<small class="faint">${help}</small>`}</label>`;
