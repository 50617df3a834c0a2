import { html } from "lit";
import { Page } from "../core/component.js";
import { KINDS } from "../parts/history-entry.js";
import "./change-feed.js";
import "./silent-things.js";

export default class ActivityPage extends Page {
  render() {
    const kind = Object.hasOwn(KINDS, this.parameter("kind")) ? this.parameter("kind") : "";
    return html`<h1>Activity</h1>
      <div class="with-aside">
        <change-feed .kind=${kind} .older=${this.parameter("before")}></change-feed>
        <silent-things .seconds=${Number(this.parameter("silent"))}></silent-things>
      </div>`;
  }
}

customElements.define("activity-page", ActivityPage);
