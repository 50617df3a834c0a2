// Sources and webhook subscriptions.
import { graphql } from "./api.js";
import { credentials } from "./credentials.js";
import { alerts, card, fill, h, table } from "./dom.js";

/**
 * One of the two lists, with its form. Each may be closed to the reader by itself.
 *
 * @param {{title: string, list: string, add: string, remove: string, hint: string, auth?: ReturnType<typeof credentials>}} kind
 * @param {AbortSignal} signal
 */
function panel({ title, list, add, remove, hint, auth }, signal) {
  const { element: problems, attempt } = alerts();
  const [rows, notice] = [h("div"), h("p", { role: "status" })];
  const url = h("input", { type: "url", required: true, "aria-label": hint, placeholder: hint });
  let drawn = "";

  async function draw() {
    /** @type {{id: string, url: string, lastSuccess?: string, lastError?: string, missed?: string}[]} */
    const all = (await graphql(`{ all: ${list} }`)).all;
    if (drawn === (drawn = JSON.stringify(all))) return;
    const cells = all.map(({ id, url, lastSuccess, lastError, missed }) => [
      url,
      lastSuccess ? new Date(lastSuccess).toLocaleString() : "never",
      h("span", { class: "error" }, lastError ?? missed),
      h("button", { class: "danger", onclick: () => confirm(`Remove ${url}?`) && attempt(() => graphql(remove, { id }).then(draw)) }, "Remove"),
    ]);
    fill(rows, cells.length > 0 && table(["Address", "Last success", "Last error", ""], cells));
  }

  /** @param {Event} event */
  function submit(event) {
    event.preventDefault();
    attempt(async () => {
      const { secret } = (await graphql(add, { url: url.value, auth: auth?.take() })).added;
      fill(notice, secret && ["Its secret, which is not shown again: ", h("code", {}, secret)]);
      url.value = "";
      auth?.clear();
      await draw();
    });
  }

  attempt(draw);
  const clock = setInterval(() => draw().catch(() => clearInterval(clock)), 3000);
  signal.addEventListener("abort", () => clearInterval(clock));
  const firstRow = h("div", { class: "row" }, url, auth?.choice, h("button", { class: "primary" }, "Add"));
  return card(title, h("form", { onsubmit: submit }, firstRow, auth?.fields), notice, problems, rows);
}

/** @type {import("./app.js").Page} */
export async function reach(view, _, signal) {
  const sources = {
    title: "Sources",
    hint: "The address of a Thing or a directory",
    list: "sources { id url lastSuccess lastError }",
    add: "mutation($url: String!, $auth: SourceAuth) { added: addSource(url: $url, auth: $auth) { id } }",
    auth: credentials(),
    remove: "mutation($id: String!) { deleteSource(id: $id) }",
  };
  const webhooks = {
    title: "Webhooks",
    hint: "The address to post events to",
    list: "webhooks { id url: callbackURL lastSuccess lastError missed }",
    add: "mutation($url: String!) { added: addWebhook(callbackURL: $url) { secret } }",
    remove: "mutation($id: String!) { deleteWebhook(id: $id) }",
  };
  fill(view, h("h1", {}, "Sources and webhooks"), panel(sources, signal), panel(webhooks, signal));
}
