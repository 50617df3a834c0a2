// Builds elements. Text only ever becomes a text node, so nothing in a TD can be markup.

/** @typedef {Node | string | number | false | null | undefined} Leaf */
/** @typedef {Leaf | Leaf[]} Child */
/** @typedef {Record<string, string | number | boolean | null | undefined | ((event: any) => unknown)>} Attributes */

/** @template {Element} E @param {E} element @param {Attributes} attributes @param {Child[]} children */
function build(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) element.setAttribute(name, String(value));
  }
  return fill(element, ...children);
}

/** Replaces an element's children. @template {Element} E @param {E} element @param {...Child} children */
export function fill(element, ...children) {
  const shown = children.flat().filter((child) => child !== false && child != null);
  element.replaceChildren(...shown.map((child) => (child instanceof Node ? child : String(child))));
  return element;
}

/** @template {keyof HTMLElementTagNameMap} K @param {K} tag @param {Attributes} attributes @param {...Child} children */
export const h = (tag, attributes = {}, ...children) => build(document.createElement(tag), attributes, children);

/** @param {string} tag @param {Attributes} attributes @param {...Child} children */
export const svg = (tag, attributes, ...children) =>
  build(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** A link if it leads to the web, and otherwise text. @param {string} href */
export const address = (href) =>
  /^https?:\/\/[^{}]*$/i.test(href) ? h("a", { href, rel: "noreferrer", target: "_blank" }, href) : h("span", {}, href);

/** @param {string} page @param {Record<string, string | null | undefined>} parameters */
export function route(page, parameters = {}) {
  const given = Object.entries(parameters).flatMap(([name, value]) => (value ? [[name, value]] : []));
  return `#/${page}${given.length ? "?" : ""}${new URLSearchParams(given)}`;
}

/** @param {string} title @param {...Child} children */
export const card = (title, ...children) => h("section", { class: "card" }, h("h2", {}, title), ...children);

/** @param {string[]} labels */
export const tags = (labels) => labels.map((label) => h("span", { class: "tag" }, label));

/** @param {string[]} columns @param {Child[][]} rows */
export const table = (columns, rows) =>
  h(
    "table",
    {},
    h("thead", {}, h("tr", {}, columns.map((column) => h("th", { scope: "col" }, column)))),
    h("tbody", {}, rows.map((row) => h("tr", {}, row.map((cell) => h("td", {}, cell))))),
  );

/** @param {string} label @param {Record<string, string>} choices @param {string} chosen @param {(value: string) => unknown} choose */
export const select = (label, choices, chosen, choose) =>
  h(
    "select",
    { "aria-label": label, onchange: (event) => choose(event.target.value) },
    Object.entries(choices).map(([value, text]) => h("option", { value, selected: value === chosen }, text)),
  );

/** A place for what went wrong, and a way to run an action that reports there. */
export function alerts() {
  const element = h("div", { class: "error", role: "alert" });
  /** @param {() => Promise<unknown>} action */
  const attempt = (action) => {
    fill(element);
    return action().catch((/** @type {Error} */ error) => fill(element, error.message));
  };
  return { element, attempt };
}
