// What an element shows while it loads, when it has failed, and when it has nothing.
import { html, nothing } from "lit";
import { ApiError, hasCode, isPassing } from "../core/api.js";
import "./login-panel.js";

/** @import { Loader } from "../core/loader.js" */

export const skeleton = () =>
  html`<div class="skeleton" role="status" aria-busy="true">
    <span class="unseen">Loading…</span><i></i><i></i><i></i>
  </div>`;

/** @param {string} title @param {...unknown} advice */
export const emptyState = (title, ...advice) =>
  html`<section class="empty">
    <h2>${title}</h2>
    ${advice.map((each) => (typeof each === "string" ? html`<p class="faint">${each}</p>` : each))}
  </section>`;

/** Why something did not work, if it did not. @param {Error | undefined} error @param {unknown} remedy */
export function failure(error, remedy = nothing) {
  if (!error) return nothing;
  if (hasCode(error, "UNAUTHENTICATED")) {
    return html`<div class="failure" role="alert">
      <p>Your login has ended.</p>
      <login-panel></login-panel>
    </div>`;
  }
  const mistakes =
    error instanceof ApiError ? error.mistakes.filter((one) => !error.message.includes(one.description)) : [];
  return html`<div class="failure" role="alert">
    <p>${error.message}</p>
    ${
      mistakes.length > 0
        ? html`<ul>
            ${mistakes.map(({ field, description }) => html`<li><code>${field}</code> ${description}</li>`)}
          </ul>`
        : nothing
    }
    ${remedy}
  </div>`;
}

/**
 * A loader's value, or else its loading or failed state.
 *
 * @template T
 * @param {Loader<T>} loader
 * @param {(value: T) => unknown} show
 */
export function loaded(loader, show) {
  if (loader.error) {
    const retry = html`<button @click=${() => loader.reload()}>Try again</button>`;
    return failure(
      loader.error,
      isPassing(loader.error) ? html`<p class="faint">The console tries again by itself.</p>` : retry,
    );
  }
  if (loader.value === undefined) return skeleton();
  return html`<div class="stack" aria-busy=${loader.busy}>${show(loader.value)}</div>`;
}
