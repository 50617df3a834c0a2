import { html, render } from "lit";

/**
 * Asks before something that cannot be taken back. Escape means no.
 *
 * @param {{title: string, text: string, action: string, cancel?: string}} question
 * @returns {Promise<boolean>}
 */
export function ask({ title, text, action, cancel = "Cancel" }) {
  const dialog = document.body.appendChild(document.createElement("dialog"));
  dialog.ariaLabel = title;
  const content = html`<h2>${title}</h2>
    <p>${text}</p>
    <div class="row end">
      <button autofocus @click=${() => dialog.close()}>${cancel}</button>
      <button class="danger" @click=${() => dialog.close("yes")}>${action}</button>
    </div>`;
  render(content, dialog);
  dialog.showModal();
  return new Promise((resolve) =>
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(dialog.returnValue === "yes");
    }),
  );
}
