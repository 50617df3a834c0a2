import { html } from "lit";
import { Component, reactive } from "../core/component.js";
import { duration } from "../core/format.js";

/** Such as "3 minutes ago", which stays true as time passes. */
class RelativeTime extends Component {
  static properties = reactive("time");
  time = "";
  timer = 0;

  connectedCallback() {
    super.connectedCallback();
    this.timer = window.setInterval(() => this.requestUpdate(), 1000);
  }

  disconnectedCallback() {
    super.disconnectedCallback();
    clearInterval(this.timer);
  }

  render() {
    const seconds = Math.round((Date.parse(this.time) - Date.now()) / 1000);
    const text = Math.abs(seconds) < 2 ? "now" : seconds > 0 ? `in ${duration(seconds)}` : `${duration(-seconds)} ago`;
    return html`<time datetime=${this.time} title=${new Date(this.time).toLocaleString()}>${text}</time>`;
  }
}

customElements.define("relative-time", RelativeTime);

/** @param {string | null | undefined} time */
export const when = (time) =>
  time ? html`<relative-time .time=${time}></relative-time>` : html`<span class="faint">never</span>`;
