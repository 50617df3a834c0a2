import { structuredPatch } from "diff";
import { html } from "lit";
import { Component, reactive } from "../core/component.js";

/** A longer difference would keep the browser busy for seconds. */
const MAX_CHANGED_LINES = 3000;

/** The lines that differ between two texts, with three on each side. */
class TextDiff extends Component {
  static properties = reactive("older", "newer");
  older = "";
  newer = "";

  render() {
    const [older, newer] = [this.older, this.newer].map((text) => text && `${text.trimEnd()}\n`);
    const options = { context: 3, maxEditLength: MAX_CHANGED_LINES };
    const hunks = structuredPatch("", "", older, newer, "", "", options)?.hunks;
    if (!hunks)
      return html`<p class="faint">More than ${MAX_CHANGED_LINES} lines differ, which is too many to show.</p>`;
    if (hunks.length === 0) return html`<p class="faint">The two texts are the same.</p>`;
    return html`<div class="diff" role="group" aria-label="Differences" tabindex="0">
      ${hunks.map(
        ({ newStart, lines }) =>
          html`<div class="hunk">Line ${newStart}</div>
            ${lines.filter(isLine).map(diffLine)}`,
      )}
    </div>`;
  }
}

/** The others are remarks on line ends. @param {string} line */
const isLine = (line) => !line.startsWith("\\");

/** @param {string} line */
const diffLine = (line) =>
  line[0] === "+" ? html`<ins>${line}</ins>` : line[0] === "-" ? html`<del>${line}</del>` : html`<span>${line}</span>`;

customElements.define("text-diff", TextDiff);
