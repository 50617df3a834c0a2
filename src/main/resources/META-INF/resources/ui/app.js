// The frame around every page: the menu, the account, the notice of an outage, and the page that the address names.
import { html, nothing } from "lit";
import { Component, reactive } from "./core/component.js";
import { connection } from "./core/connection.js";
import { Loader } from "./core/loader.js";
import { isLoggedIn, logOut, settings } from "./core/login.js";
import { currentAddress, hasUnsaved, onNavigation } from "./core/router.js";
import { caller, startSession } from "./core/session.js";
import { acceptDrops } from "./import/drop.js";
import { MENU, pageNamed } from "./pages.js";
import "./parts/login-panel.js";
import "./parts/notices.js";
import { emptyState, loaded, skeleton } from "./parts/states.js";

/** @import { Page } from "./core/component.js" */

class ConsoleApp extends Component {
  static properties = reactive("address");
  address = currentAddress();
  session = new Loader(this, () => [], startSession, "never");
  code = new Loader(
    this,
    () => [this.address.page, caller.admin],
    () => this.loadPage(),
    "never",
  );

  /** A browser remembers a module that it could not fetch, so only a new document can try again. */
  lacksModule = false;

  /** @type {{key: string, element: Page} | undefined} */
  current;

  constructor() {
    super();
    onNavigation((address) => (this.address = address));
    connection.addEventListener("status", () => this.requestUpdate());
    // With unsaved text the page stays, and says so when it is saved.
    addEventListener("loginend", () => hasUnsaved() || this.session.reload());
    acceptDrops();
  }

  async loadPage() {
    if (this.lacksModule && connection.outage === null) location.reload();
    const entry = pageNamed(this.address.page);
    try {
      return { entry, type: (await entry.load()).default };
    } catch (cause) {
      this.lacksModule = true;
      connection.check();
      throw new Error("This page could not be loaded.", { cause });
    }
  }

  render() {
    const section = pageNamed(this.address.page).section;
    const menu = this.session.value ? MENU.filter((item) => item.allowed()) : [];
    return html`
      <button class="skip" @click=${() => this.querySelector("main")?.focus()}>Skip to the content</button>
      <header class="top">
        <a class="brand" href="#/"><img src="icon.svg" alt="" width="24" height="24" />wotdir</a>
        <nav aria-label="Pages">
          ${menu.map(
            ({ label, href }) =>
              html`<a href=${href()} aria-current=${label === section ? "page" : "false"}>${label}</a>`,
          )}
        </nav>
        ${this.session.value ? this.account() : nothing}
      </header>
      <div role="alert">
        ${
          connection.outage &&
          html`<p class="outage">
            <strong>${connection.outage}</strong> What you see may be out of date. The console keeps trying.
          </p>`
        }
      </div>
      <main tabindex="-1" class=${connection.outage ? "stale" : ""}>${loaded(this.session, () => this.content())}</main>
      <console-notices></console-notices>
    `;
  }

  account() {
    if (!settings.authentication) return nothing;
    return html`<div class="account">
      ${
        isLoggedIn()
          ? html`<span class="faint">${caller.name}</span><button @click=${logOut}>Log out</button>`
          : caller.reader
            ? html`<login-panel compact></login-panel>`
            : nothing
      }
    </div>`;
  }

  content() {
    const wanted = pageNamed(this.address.page);
    if (!wanted.allowed()) return this.refusal();
    return loaded(this.code, ({ entry, type }) => (entry === wanted ? this.page(type) : skeleton()));
  }

  /** A page stays while only its parameters change, unless they name another Thing or model. @param {typeof Page} type */
  page(type) {
    if (!this.current?.element.isConnected) this.current = undefined;
    const { page, parameters } = this.address;
    const key = JSON.stringify([page, parameters.get("id"), parameters.get("name")]);
    if (this.current?.key !== key) this.current = { key, element: new type() };
    this.current.element.parameters = parameters;
    return this.current.element;
  }

  refusal() {
    if (!isLoggedIn()) {
      const title = caller.reader ? "This page needs a login" : "This directory needs a login";
      return html`<section class="empty">
        <h1>${title}</h1>
        <login-panel></login-panel>
      </section>`;
    }
    const advice = caller.writer && !caller.reader ? "You may register Things, but not read them." : "";
    return html`<h1 class="unseen">Not allowed</h1>
      ${emptyState("Your account may not open this page", advice || "An administrator can give you the role for it.")}`;
  }
}

customElements.define("console-app", ConsoleApp);
