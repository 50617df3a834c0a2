// Sources and webhook subscriptions.
import { graphql } from "./api.js";
import { alerts, card, fill, h, table } from "./dom.js";

/**
 * One of the two lists, with its form. Each may be closed to the reader by itself.
 *
 * @param {{title: string, list: string, add: string, remove: string, hint: string}} kind
 * @param {AbortSignal} signal
 */
function panel({ title, list, add, remove, hint }, signal) {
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
      const { secret } = (await graphql(add, { url: url.value })).added;
      fill(notice, secret && ["Its secret, which is not shown again: ", h("code", {}, secret)]);
      url.value = "";
      await draw();
    });
  }

  attempt(draw);
  const clock = setInterval(() => draw().catch(() => clearInterval(clock)), 3000);
  signal.addEventListener("abort", () => clearInterval(clock));
  return card(title, h("form", { class: "row", onsubmit: submit }, url, h("button", { class: "primary" }, "Add")), notice, problems, rows);
}

/** @type {import("./app.js").Page} */
export async function reach(view, _, signal) {
  const sources = {
    title: "Sources",
    hint: "The address of a Thing or a directory",
    list: "sources { id url lastSuccess lastError }",
    add: "mutation($url: String!) { added: addSource(url: $url) { id } }",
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
