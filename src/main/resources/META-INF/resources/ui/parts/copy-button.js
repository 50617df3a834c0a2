import { html } from "lit";
import { notify } from "./notices.js";

/** A page that is served by plain HTTP has no clipboard API, so it copies from a field. @param {string} text */
async function copy(text) {
  if (navigator.clipboard) return navigator.clipboard.writeText(text);
  const focused = /** @type {HTMLElement} */ (document.activeElement);
  const field = Object.assign(document.createElement("textarea"), { value: text, className: "unseen" });
  focused.after(field);
  field.select();
  const copied = document.execCommand("copy");
  field.remove();
  focused.focus();
  if (!copied) throw new Error("The copy was refused.");
}

/** @param {string} label @param {string} text */
export function copyButton(label, text) {
  const click = () =>
    copy(text).then(
      () => notify("Copied."),
      () => notify("The browser does not let the console copy."),
    );
  return html`<button type="button" class="small" @click=${click}>${label}</button>`;
}
