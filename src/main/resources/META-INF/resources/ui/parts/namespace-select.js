import { html, nothing } from "lit";
import { Component, reactive } from "../core/component.js";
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
    const choices = html`<select name="namespace">
      ${this.unnamed ? html`<option value="">${this.unnamed}</option>` : nothing}
      ${names.map((name) => html`<option ?selected=${name === "default" && !this.unnamed}>${name}</option>`)}
    </select>`;
    return field(
      "Namespace",
      choices,
      this.unnamed && "If you choose one, Things that are in another are moved there.",
    );
  }
}

customElements.define("namespace-select", NamespaceSelect);
