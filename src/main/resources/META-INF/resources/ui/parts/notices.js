import { html } from "lit";
import { Component, reactive } from "../core/component.js";

const SHOWN_MILLIS = 5000;

/** Says for a moment that something has worked. */
class Notices extends Component {
  static properties = reactive("text");
  text = "";
  timer = 0;

  /** @param {string} text */
  show(text) {
    this.text = text;
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => (this.text = ""), SHOWN_MILLIS);
  }

  render() {
    return html`<div role="status">${this.text && html`<p class="notice">${this.text}</p>`}</div>`;
  }
}

customElements.define("console-notices", Notices);

/** @param {string} text */
export const notify = (text) => /** @type {Notices} */ (document.querySelector("console-notices")).show(text);
