import { html } from "lit";
import { Page } from "../core/component.js";

export default class MissingPage extends Page {
  render() {
    return html`<section class="empty">
      <h1>The console has no such page</h1>
      <a class="button" href="#/">Go to the Things</a>
    </section>`;
  }
}

customElements.define("missing-page", MissingPage);
