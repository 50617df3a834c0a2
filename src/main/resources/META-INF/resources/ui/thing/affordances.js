// A Thing's properties, actions and events, each with its schemas and its forms.
import { html, nothing } from "lit";
import { isObject } from "../core/json-text.js";
import { copyButton } from "../parts/copy-button.js";
import { emptyState } from "../parts/states.js";
import { address, tags } from "../parts/templates.js";
import { commandFor } from "./commands.js";
import { exampleOf, schemaTree } from "./schema-tree.js";

/** @import { Form, Scheme } from "./commands.js" */
/** @import { Affordance, Thing } from "./read-thing.js" */

/** For each kind, the schemas that it may have, by their labels, and its flags. */
const KINDS = /** @type {const} */ ([
  { member: "properties", heading: "Properties", schemas: {} },
  { member: "actions", heading: "Actions", schemas: { input: "Input", output: "Output" } },
  {
    member: "events",
    heading: "Events",
    schemas: { data: "Data", dataResponse: "Response", subscription: "Subscription", cancellation: "Cancellation" },
  },
]);

/** @param {Thing} thing */
export function affordances(thing) {
  const sections = KINDS.filter(({ member }) => thing[member].length > 0).map(
    (kind) =>
      html`<section class="card flush">
        <h2>${kind.heading} <span class="faint">${thing[kind.member].length}</span></h2>
        ${thing[kind.member].map((each) => affordance(each, kind, thing))}
      </section>`,
  );
  if (thing.forms.length > 0) {
    sections.push(
      html`<section class="card flush">
        <h2>Forms of the whole Thing</h2>
        <div class="affordance">${forms(thing.forms, thing.td.forms, thing.securityDefinitions, {})}</div>
      </section>`,
    );
  }
  return sections.length > 0
    ? sections
    : emptyState("No properties, actions or events", "This TD describes nothing to interact with.");
}

/** @param {Affordance} affordance @param {(typeof KINDS)[number]} kind @param {Thing} thing */
function affordance({ name, title, description, types, forms: resolved }, kind, thing) {
  const written = thing.td[kind.member][name];
  const isProperty = kind.member === "properties";
  const flags = isProperty
    ? { read: !written.writeOnly, write: !written.readOnly, observe: written.observable }
    : { safe: written.safe, idempotent: written.idempotent };
  const variables = Object.entries(isObject(written.uriVariables) ? written.uriVariables : {});
  return html`<article class="affordance">
    <header class="row">
      <h3><bdi>${title || name}</bdi></h3>
      ${title && title !== name ? html`<code class="faint">${name}</code>` : nothing}
      ${tags([...Object.entries(flags).flatMap(([flag, set]) => (set === true ? flag : [])), ...types])}
    </header>
    ${description && html`<p class="faint" dir="auto">${description}</p>`}
    ${isProperty ? schemaTree("Value", written, { described: false }) : nothing}
    ${Object.entries(kind.schemas).map(([member, label]) => schemaTree(label, written[member]))}
    ${variables.map(([variable, schema]) => schemaTree(`{${variable}}`, schema))}
    ${forms(resolved, written.forms, thing.securityDefinitions, exampleOf(isProperty ? written : written.input))}
  </article>`;
}

/** @param {Form[]} resolved @param {Record<string, unknown>[]} written @param {Scheme[]} schemes @param {unknown} example what is sent */
function forms(resolved, written, schemes, example) {
  return resolved.map((form, n) => {
    const body =
      typeof example === "string" && form.contentType.startsWith("text/") ? example : JSON.stringify(example);
    const commands = form.op.map((op) => ({
      op,
      text: commandFor(op, { form, written: written[n] ?? {}, schemes, body }),
    }));
    const usable = commands.flatMap(({ op, text }) => (text ? { op, text } : []));
    return html`<div class="form">
      <p>
        ${address(form.href)}
        <span class="faint"
          >${[form.op.join(", "), form.contentType, form.subprotocol].filter(Boolean).join(" · ")}</span
        >
      </p>
      ${
        usable.length > 0
          ? html`<details>
              <summary>${usable.length === 1 ? "Command" : "Commands"}</summary>
              ${usable.map(({ op, text }) => html`<div class="command"><code>${text}</code>${copyButton(`Copy ${op}`, text)}</div>`)}
            </details>`
          : nothing
      }
    </div>`;
  });
}
