import { html, nothing } from "lit";
import { Component, reactive } from "../core/component.js";
import { Loader } from "../core/loader.js";
import { writableNamespaces } from "../core/session.js";

/** A form's field "namespace", with those that the caller may write to. It is absent if there is no choice. */
class NamespaceSelect extends Component {
  static properties = reactive("unnamed");

  /** The label of a first choice that names none. */
  unnamed = "";

  names = new Loader(this, () => [], writableNamespaces, "never");

  render() {
    const names = this.names.value ?? [];
    if (names.length < 2) return nothing;
    const offersNone = this.unnamed && names.includes("default");
    return html`<label class="field">
      Namespace
      <select name="namespace">
        ${offersNone ? html`<option value="">${this.unnamed}</option>` : nothing}
        ${names.map((name) => html`<option ?selected=${name === "default" && !offersNone}>${name}</option>`)}
      </select>
    </label>`;
  }
}

customElements.define("namespace-select", NamespaceSelect);
