// Shows the page that the address's fragment names.
import { ApiError } from "./api.js";
import { browse } from "./browse.js";
import { card, fill, h } from "./dom.js";
import { edit, register } from "./editor.js";
import { finishLogin, isLoggedIn, logIn, logOut, settings } from "./login.js";
import { model, models } from "./models.js";
import { query } from "./query.js";
import { reach } from "./reach.js";
import { thing } from "./thing.js";

/** A page fills its element, and stops what it has started when the signal aborts. */
/** @typedef {(view: HTMLElement, parameters: Record<string, string>, signal: AbortSignal) => Promise<void>} Page */

/** @type {Map<string, Page>} */
const pages = new Map(Object.entries({ "": browse, thing, register, edit, query, models, model, reach }));
const main = /** @type {HTMLElement} */ (document.querySelector("main"));
let leaving = new AbortController();

/** @param {unknown} error */
function failure(error) {
  const locked = error instanceof ApiError && error.code === "UNAUTHENTICATED";
  return locked
    ? card("This directory needs a login", h("button", { class: "primary", onclick: logIn }, "Log in to continue"))
    : card("That did not work", h("p", { class: "error", role: "alert" }, /** @type {Error} */ (error).message));
}

async function show() {
  leaving.abort();
  const { signal } = (leaving = new AbortController());
  const [name, parameters] = location.hash.slice(2).split(/\?(.*)/s);
  const view = h("div", { class: "stack" });
  try {
    await (pages.get(name) ?? browse)(view, Object.fromEntries(new URLSearchParams(parameters)), signal);
  } catch (error) {
    fill(view, failure(error));
  }
  if (signal.aborted) return;
  const focused = document.activeElement?.getAttribute("aria-label");
  fill(main, view);
  const controls = /** @type {HTMLElement[]} */ ([...view.querySelectorAll("[aria-label]")]);
  (controls.find((control) => control.getAttribute("aria-label") === focused) ?? main).focus({ preventScroll: true });
  document.title = `${view.querySelector("h1")?.textContent ?? "Console"} · wotdir`;
  document.querySelectorAll("nav a").forEach((link) => (link.ariaCurrent = link.getAttribute("href") === `#/${name}` ? "page" : null));
}

await finishLogin();
if (settings.authentication) {
  const button = h("button", { onclick: isLoggedIn() ? logOut : logIn }, isLoggedIn() ? "Log out" : "Log in");
  document.getElementById("account")?.append(button);
}
addEventListener("hashchange", () => show().then(() => scrollTo(0, 0)));
await show();
