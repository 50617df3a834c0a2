import { html, nothing } from "lit";
import { Component, reactive, valueOf } from "../core/component.js";
import { Loader } from "../core/loader.js";
import { writableNamespaces } from "../core/session.js";
import { failure } from "./states.js";
import { field } from "./templates.js";

/** A form's field "namespace", with those that the caller may write to. It is absent if there is no choice. */
class NamespaceSelect extends Component {
  static properties = reactive("unnamed");

  /** The label of a first choice that names none. */
  unnamed = "";

  names = new Loader(this, () => [], writableNamespaces, "never");

  render() {
    const names = this.names.value;
    // Until the choices are known, an empty field keeps the form from sending a Thing to the wrong one.
    if (!names)
      return html`<select
          required
          class="unseen"
          aria-label="Loading the namespaces"
          aria-busy=${this.names.busy}
        ></select
        >${failure(this.names.error)}`;
    if (names.length < 2) return nothing;
    return this.unnamed ? optional(names, this.unnamed) : required(names);
  }
}

/** It starts at the last choice in this tab, which also outlasts a login. @param {string[]} names */
function required(names) {
  const chosen = [sessionStorage.getItem("namespace"), "default"].find((name) => name && names.includes(name));
  /** @param {Event} event */
  const remember = (event) => sessionStorage.setItem("namespace", valueOf(event));
  return field(
    "Namespace",
    html`<select name="namespace" @change=${remember}>
      ${names.map((name) => html`<option ?selected=${name === chosen}>${name}</option>`)}
    </select>`,
  );
}

/** @param {string[]} names @param {string} unnamed */
const optional = (names, unnamed) =>
  field(
    "Namespace",
    html`<select name="namespace">
      <option value="">${unnamed}</option>
      ${names.map((name) => html`<option>${name}</option>`)}
    </select>`,
    names.includes("default")
      ? "If you choose one, Things that are in another are moved there."
      : "New Things need one. Things that are in another are moved there.",
  );

customElements.define("namespace-select", NamespaceSelect);
