import { html } from "lit";
import { Component, reactive, submitting, valueOf } from "../core/component.js";
import { changed, replace } from "../core/router.js";

const PAUSE_MILLIS = 150;

/** Keeps what is typed in the address's parameter "find". The key "/" leads here. */
class SearchBox extends Component {
  static properties = reactive("value", "hint");
  value = "";
  hint = "";
  timer = 0;

  /** @param {KeyboardEvent} event */
  shortcut = (event) => {
    const target = /** @type {HTMLElement} */ (event.target);
    if (event.key !== "/" || target.closest("input, select, textarea, code-editor, dialog")) return;
    event.preventDefault();
    this.querySelector("input")?.focus();
  };

  connectedCallback() {
    super.connectedCallback();
    addEventListener("keydown", this.shortcut);
  }

  disconnectedCallback() {
    super.disconnectedCallback();
    removeEventListener("keydown", this.shortcut);
    clearTimeout(this.timer);
  }

  /** @param {string} text @param {number} pause */
  search(text, pause) {
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => replace(changed({ find: text, after: null, before: null })), pause);
  }

  render() {
    return html`<form role="search" @submit=${submitting((values) => this.search(values.text("find") ?? "", 0))}>
      <input
        type="search"
        name="find"
        aria-label="Search"
        autocomplete="off"
        placeholder=${this.hint}
        .value=${this.value}
        @input=${(/** @type {Event} */ event) => this.search(valueOf(event), PAUSE_MILLIS)}
      />
    </form>`;
  }
}

customElements.define("search-box", SearchBox);
