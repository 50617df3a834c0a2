import { html, nothing } from "lit";
import { Component, submitting } from "../core/component.js";
import { logInAt, logInWith, settings } from "../core/login.js";
import { caller } from "../core/session.js";

/** A button that leads to the issuer, or a field for a token if the issuer has no page to log in at. */
class LoginPanel extends Component {
  render() {
    const endpoint = settings.authorizationEndpoint;
    const compact = this.hasAttribute("compact");
    const form = html`<form class="row" @submit=${submitting((values) => logInWith(values.text("token") ?? ""))}>
      <input
        name="token"
        type="password"
        required
        pattern="[ -~]+"
        autocomplete="off"
        aria-label="Bearer token"
        placeholder="Paste a bearer token"
      />
      <button class="primary">Log in</button>
    </form>`;
    // PKCE needs a hash, which browsers offer only in a secure context.
    const button = isSecureContext
      ? html`<button class="primary" @click=${() => endpoint && logInAt(endpoint)}>Log in</button>`
      : html`<p>To log in, open the console by HTTPS.</p>`;
    return html`${caller.refusal && !compact ? html`<p class="bad" role="alert">${caller.refusal}</p>` : nothing}
    ${endpoint ? button : form}`;
  }
}

customElements.define("login-panel", LoginPanel);
