import { html, nothing } from "lit";
import { Action } from "../core/action.js";
import { Component, reactive, submitting } from "../core/component.js";
import { download } from "../core/download.js";
import { indent, isJson } from "../core/json-text.js";
import { Loader } from "../core/loader.js";
import { navigate, route } from "../core/router.js";
import { conflict } from "../editor/conflict.js";
import { editorOf } from "../editor/document-editor.js";
import { notify } from "../parts/notices.js";
import { emptyState, failure, loaded } from "../parts/states.js";
import { readModel, storeModel } from "./model-text.js";

/** The text of a model, which its owner can save as a new version. */
class ModelEditor extends Component {
  static properties = reactive("model", "overtaken");

  /** @type {import("./model-page.js").Model} */
  model = { name: "", title: null, url: null, writable: false };

  /** @type {import("../editor/conflict.js").Conflict | undefined} */
  overtaken;

  action = new Action(this);
  opened = new Loader(
    this,
    () => [this.model.name],
    (signal) => readModel(this.model.name, { signal }),
    "never",
  );

  /** @param {string} seen the stored text that the user knows of */
  async save(seen) {
    const [{ name, url }, editor] = [this.model, editorOf(this)];
    const stored = (await readModel(name))?.source ?? seen;
    const mine = isJson(editor.text) ? indent(editor.text) : editor.text;
    this.overtaken = stored === seen ? undefined : { revision: stored, writable: true, theirs: stored, mine };
    if (this.overtaken) return;
    const compatible = /** @type {HTMLInputElement} */ (this.querySelector("[name=compatible]")).checked;
    await editor.save((text) => storeModel({ name, text, url, compatible }));
    notify("Saved.");
    if (this.isConnected) navigate(route("model", { name, tab: "versions" }));
  }

  render() {
    const { name, writable } = this.model;
    const saveOver = (/** @type {string} */ seen) => this.action.run(() => this.save(seen));
    return loaded(this.opened, (opened) => {
      if (!opened) return emptyState("The model has been deleted");
      const { source, model, isSdf } = opened;
      return html`<form
        class="stack"
        @submit=${submitting(() => saveOver(editorOf(this).basedOn))}
        @run=${() => writable && saveOver(editorOf(this).basedOn)}
      >
        <div class="heading">
          <p class="faint">
            ${isSdf ? "This is the SDF file that the model is converted from." : "This is the model as it was stored."}
          </p>
          <button
            type="button"
            @click=${() => download(`${name.replace(/(\.(tm|sdf))?\.json\w*$/, "")}.tm.json`, model)}
          >
            Download the model
          </button>
          ${
            writable
              ? html`<label class="row"><input type="checkbox" name="compatible" />Refuse a breaking change</label>
                  <button class="primary" aria-busy=${this.action.busy}>Save</button>`
              : nothing
          }
        </div>
        ${failure(this.action.error)}
        ${this.overtaken ? conflict("Someone else has changed this model meanwhile.", this.overtaken, saveOver) : nothing}
        <document-editor
          ?readonly=${!writable}
          .label=${isSdf ? "SDF file" : "Thing Model"}
          .original=${source}
        ></document-editor>
      </form>`;
    });
  }
}

customElements.define("model-editor", ModelEditor);
