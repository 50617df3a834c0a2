// Registering and editing. A document goes to the directory as the text that it is.
import { ApiError, graphql } from "./api.js";
import { alerts, fill, h, route } from "./dom.js";
import { lineOf } from "./json.js";
import { source } from "./thing.js";

/** Reads a file by its byte-order mark, and never guesses a code page. @param {File} file */
async function decode(file) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding = bytes[0] === 0xff || bytes[1] === 0 ? "utf-16le" : bytes[0] === 0xfe || bytes[0] === 0 ? "utf-16be" : "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new Error(`${file.name} is not Unicode text. Save it as UTF-8.`);
  }
}

/** One button for each mistake, which selects its line. @param {HTMLTextAreaElement} area @param {{field: string, description: string}[]} mistakes */
function pointers(area, mistakes) {
  const buttons = mistakes.map(({ field, description }) => {
    const line = Number(description.match(/at line (\d+), column/)?.[1] ?? lineOf(area.value, field));
    const point = () => {
      const lines = area.value.split("\n");
      const end = lines.slice(0, line).join("\n").length;
      area.focus();
      area.setSelectionRange(end - (lines[line - 1]?.length ?? 0), end);
      area.scrollTop = (area.scrollHeight * (line - 4)) / lines.length;
    };
    return h("li", {}, h("button", { class: "plain", type: "button", onclick: point }, `Line ${line}: ${field} ${description}`));
  });
  return h("ul", {}, buttons);
}

/**
 * A form for one document.
 *
 * @param {string} label
 * @param {string} text
 * @param {string} action
 * @param {(text: string) => Promise<unknown>} save
 */
export function editor(label, text, action, save) {
  const { element: problems, attempt } = alerts();
  /** @param {File | undefined} file */
  const open = (file) => file && attempt(async () => (area.value = await decode(file)));
  /** @param {DragEvent} event */
  const drop = (event) => {
    if (event.dataTransfer?.files.length) event.preventDefault();
    open(event.dataTransfer?.files[0]);
  };
  const area = h("textarea", { "aria-label": label, placeholder: `Paste a ${label}, or drop a file here`, rows: 22, wrap: "off", spellcheck: "false", ondrop: drop }, text);
  /** @param {Event} event */
  const submit = (event) => {
    event.preventDefault();
    attempt(() =>
      save(area.value).catch((error) => {
        if (!(error instanceof ApiError && error.mistakes.length)) throw error;
        fill(problems, pointers(area, error.mistakes));
      }),
    );
  };
  const chooser = h("input", { type: "file", "aria-label": "Open a file", onchange: (event) => open(event.target.files[0]) });
  const buttons = h("div", { class: "row" }, h("button", { class: "primary" }, action), chooser);
  return { form: h("form", { class: "stack", onsubmit: submit }, area, problems, buttons), area, buttons, attempt };
}

/** An editor for a TD, with a button for the validation report. @param {Parameters<typeof editor>} settings */
function checkingEditor(...settings) {
  const { form, area, buttons, attempt } = editor(...settings);
  const report = h("div", { role: "status" });
  async function check() {
    const query = "query($text: JSON!) { validate(document: $text) { errors { field description } warnings { field description } } }";
    const { errors, warnings } = (await graphql(query, { text: area.value })).validate;
    const count = h("strong", {}, `Errors: ${errors.length}, warnings: ${warnings.length}`);
    fill(report, count, h("div", { class: "error" }, pointers(area, errors)), pointers(area, warnings));
  }
  buttons.firstElementChild?.after(h("button", { type: "button", onclick: () => attempt(check) }, "Check"));
  form.append(report);
  return form;
}

/** @type {import("./app.js").Page} */
export async function register(view) {
  const form = checkingEditor("Thing Description", "", "Register", async (td) => {
    const { createThing } = await graphql("mutation($td: JSON!) { createThing(td: $td) { id } }", { td });
    location.hash = route("thing", createThing);
  });
  fill(view, h("h1", {}, "Register a Thing"), form);
}

/** @type {import("./app.js").Page} */
export async function edit(view, { id }) {
  const opened = await source(id);
  if (!opened) throw new Error(`${id} is not registered.`);
  const theirs = h("div");
  const form = checkingEditor("Thing Description", opened.text, "Save", async (td) => {
    try {
      await graphql("mutation($td: JSON!, $if: String) { putThing(td: $td, ifRevision: $if) { id } }", { td, if: opened.revision });
      location.hash = route("thing", { id });
    } catch (error) {
      if (!(error instanceof ApiError && error.code === "CONFLICT")) throw error;
      const current = await source(id);
      if (!current) throw new Error("The Thing has been deleted meanwhile. Nothing was saved.");
      if (current.revision === opened.revision) throw new Error("The id cannot be changed here; register a new Thing.");
      const accept = () => {
        opened.revision = current.revision;
        form.requestSubmit();
      };
      fill(theirs, h("section", { class: "card" }, h("h2", {}, "Their version"), h("button", { class: "danger", onclick: accept }, "Replace it with mine"), h("pre", {}, current.text)));
      throw new Error("Someone else has changed this Thing meanwhile. Nothing was saved; their version is below.");
    }
  });
  fill(view, h("h1", {}, `Edit ${id}`), form, theirs);
}
