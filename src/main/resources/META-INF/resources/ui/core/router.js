// The address is "#/page?parameters". Back and Forward return to the place in the page, and no edit is lost unasked.
import { ask } from "../parts/dialog.js";

/** @typedef {{page: string, parameters: URLSearchParams}} Address */
/** @typedef {Record<string, string | number | string[] | null | undefined>} Changes */

const RESTORE_MILLIS = 3000;

/** @returns {Address} */
export function currentAddress() {
  const [page, query] = location.hash.slice(2).split(/\?(.*)/s);
  return { page, parameters: new URLSearchParams(query) };
}

/**
 * A link to a page. An empty value removes its parameter.
 *
 * @param {string} page
 * @param {Changes} changes
 * @param {URLSearchParams} [kept] the parameters to start from
 */
export function route(page, changes = {}, kept) {
  const parameters = new URLSearchParams(kept);
  for (const [name, value] of Object.entries(changes)) {
    parameters.delete(name);
    for (const each of [value].flat()) if (each) parameters.append(name, String(each));
  }
  const query = parameters.toString();
  return `#/${page}${query && "?"}${query}`;
}

/** A link to this page with some other parameters. @param {Changes} changes */
export const changed = (changes) => route(shown.page, changes, shown.parameters);

/** @param {string} href */
export const navigate = (href) => location.assign(href);

/** Changes the address without a new step for Back. @param {string} href */
export function replace(href) {
  history.replaceState(history.state, "", href);
  publish();
}

/** @type {Set<(address: Address) => void>} */
const listeners = new Set();

/** @param {(address: Address) => void} listener */
export const onNavigation = (listener) => listeners.add(listener);

/** Whatever holds work that leaving the page would lose. @type {Set<{unsaved: boolean, draft?: import("./drafts.js").Draft}>} */
export const guards = new Set();

export const hasUnsaved = () => [...guards].some((guard) => guard.unsaved);

/** Where the reader was, for each step of the history. @type {Map<number, {top: number, href?: string | null}>} */
const places = new Map();

let shown = currentAddress();
let step = history.state?.step ?? 0;
let returning = false;

function publish() {
  shown = currentAddress();
  listeners.forEach((listener) => listener(shown));
}

/** Waits until the page has its content, and so its height. @param {{top: number, href?: string | null}} place */
async function restore({ top, href }) {
  const [from, deadline] = [step, Date.now() + RESTORE_MILLIS];
  do await new Promise((wake) => setTimeout(wake, 30));
  while (document.querySelector("main [aria-busy=true]") && Date.now() < deadline);
  if (from !== step) return;
  scrollTo(0, top);
  const links = /** @type {HTMLElement[]} */ ([...document.querySelectorAll("main a")]);
  links.find((link) => link.getAttribute("href") === href)?.focus({ preventScroll: true });
}

/** A new filter or tab keeps the place; another page starts at its top. @param {Address} before */
function arrive(before) {
  const differs = (/** @type {string} */ name) => before.parameters.get(name) !== shown.parameters.get(name);
  const isOther = before.page !== shown.page || differs("id") || differs("name");
  if (isOther || differs("after") || differs("before")) scrollTo(0, 0);
  if (isOther) document.querySelector("main")?.focus({ preventScroll: true });
}

addEventListener("hashchange", async () => {
  if (returning) return void (returning = false);
  const isNew = history.state?.step === undefined;
  if (isNew) history.replaceState({ step: step + 1 }, "");
  const target = history.state.step;
  const question = {
    title: "Leave this page?",
    text: "What is not saved yet will be lost.",
    action: "Leave",
    cancel: "Stay",
  };
  if (hasUnsaved() && !(await ask(question))) {
    returning = history.state.step !== step;
    if (returning) history.go(step - history.state.step);
    return;
  }
  places.set(step, { top: scrollY, href: document.activeElement?.getAttribute("href") });
  step = target;
  const before = shown;
  publish();
  const place = isNew ? undefined : places.get(step);
  if (place) restore(place);
  else arrive(before);
});

addEventListener("beforeunload", (event) => hasUnsaved() && event.preventDefault());

history.scrollRestoration = "manual";
history.replaceState({ step }, "");
