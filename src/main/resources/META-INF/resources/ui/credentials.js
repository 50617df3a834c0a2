// The fields for a source's credentials.
import { fill, h } from "./dom.js";

/** @type {Record<string, {label: string, fields: Record<string, string>}>} */
const KINDS = {
  "": { label: "No credentials", fields: {} },
  bearer: { label: "Bearer token", fields: { token: "Token" } },
  basic: { label: "User and password", fields: { user: "User", password: "Password" } },
  clientCredentials: {
    label: "OAuth 2 client",
    fields: { tokenUrl: "Token URL", clientId: "Client id", clientSecret: "Client secret", scope: "Scope (optional)" },
  },
};

/** @returns {{choice: HTMLElement, fields: HTMLElement, take: () => object | undefined, clear: () => void}} */
export function credentials() {
  const options = Object.entries(KINDS).map(([value, { label }]) => h("option", { value }, label));
  const choice = h("select", { "aria-label": "Credentials", onchange: draw }, options);
  const fields = h("div", { class: "row" });

  function draw() {
    const inputs = Object.entries(KINDS[choice.value].fields).map(([name, label]) => {
      const type = /^token$|password|Secret/.test(name) ? "password" : "text";
      return h("input", { name, type, required: name !== "scope", autocomplete: "off", "aria-label": label, placeholder: label });
    });
    fill(fields, inputs);
  }

  function take() {
    const given = Object.fromEntries([...fields.querySelectorAll("input")].map((input) => [input.name, input.value]));
    return choice.value ? { [choice.value]: given.token ?? given } : undefined;
  }

  function clear() {
    choice.value = "";
    draw();
  }

  return { choice, fields, take, clear };
}
