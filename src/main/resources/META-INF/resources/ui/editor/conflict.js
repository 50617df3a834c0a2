import { html, nothing } from "lit";
import "../parts/text-diff.js";

/** @typedef {{revision: string, writable: boolean, theirs: string, mine: string}} Conflict */

/**
 * What saving would do to a text that someone else has stored.
 *
 * @param {string} cause
 * @param {Conflict} conflict
 * @param {(revision: string) => unknown} replace
 * @param {(text: string) => unknown} [takeTheirs]
 */
export const conflict = (cause, { revision, writable, theirs, mine }, replace, takeTheirs) =>
  html`<section class="card stack tight conflict">
    <p role="alert"><strong>${cause} Nothing was saved.</strong></p>
    <p class="faint">Lines with − are only in the stored text, and lines with + only in yours.</p>
    <text-diff .older=${theirs} .newer=${mine}></text-diff>
    <div class="row">
      ${writable ? html`<button type="button" class="danger" @click=${() => replace(revision)}>Replace it with mine</button>` : nothing}
      ${takeTheirs ? html`<button type="button" @click=${() => takeTheirs(theirs)}>Edit the stored text instead</button>` : nothing}
    </div>
  </section>`;
