// Authorization code with PKCE. Tokens stay in this tab's session storage.
import { keepDraft } from "./drafts.js";
import { replace } from "./router.js";

/** @type {{authentication: boolean, clientId: string, authorizationEndpoint?: string, tokenEndpoint: string, logoutEndpoint?: string, tileUrl?: string}} */
export const settings = { authentication: false, clientId: "", tokenEndpoint: "" };

/** Returns whether the directory has answered. */
export async function loadSettings() {
  const response = await fetch("settings.json").catch(() => undefined);
  if (response?.ok) Object.assign(settings, await response.json());
  return response?.ok ?? false;
}

const page = location.origin + location.pathname;
/** @param {string} name */
const recall = (name) => JSON.parse(sessionStorage.getItem(name) ?? "null");
/** @param {Uint8Array} bytes */
const base64url = (bytes) =>
  btoa(String.fromCharCode(...bytes))
    .replaceAll("+", "-")
    .replaceAll("/", "_")
    .replaceAll("=", "");
const random = () => base64url(crypto.getRandomValues(new Uint8Array(32)));

/** @param {string} endpoint @param {Record<string, string>} parameters */
function go(endpoint, parameters) {
  const url = new URL(endpoint);
  Object.entries({ client_id: settings.clientId, ...parameters }).forEach(([name, value]) =>
    url.searchParams.set(name, value),
  );
  location.assign(url);
}

export const isLoggedIn = () => recall("tokens") !== null;

export const forgetTokens = () => sessionStorage.removeItem("tokens");

/** What the issuer calls the user. It is only shown, so the token is not verified. @returns {string | undefined} */
export function userName() {
  try {
    const claims = atob(recall("tokens").id_token.split(".")[1].replaceAll("-", "+").replaceAll("_", "/"));
    return JSON.parse(new TextDecoder().decode(Uint8Array.from(claims, (c) => c.charCodeAt(0)))).preferred_username;
  } catch {
    return undefined;
  }
}

/** For an issuer without OpenID discovery, which has no page to log in at. @param {string} token */
export function logInWith(token) {
  keepDraft();
  sessionStorage.setItem("tokens", JSON.stringify({ access_token: token.trim().replace(/^Bearer\s+/i, "") }));
  location.reload();
}

/** @param {string} endpoint the issuer's page */
export async function logInAt(endpoint) {
  keepDraft();
  const attempt = { verifier: random(), state: random(), hash: location.hash };
  sessionStorage.setItem("attempt", JSON.stringify(attempt));
  const digest = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(attempt.verifier));
  go(endpoint, {
    response_type: "code",
    scope: "openid",
    redirect_uri: page,
    state: attempt.state,
    code_challenge: base64url(new Uint8Array(digest)),
    code_challenge_method: "S256",
  });
}

export function logOut() {
  const identity = recall("tokens")?.id_token;
  forgetTokens();
  if (identity && settings.logoutEndpoint)
    go(settings.logoutEndpoint, { id_token_hint: identity, post_logout_redirect_uri: page });
  else location.reload();
}

/** While the issuer is down, the tokens stay. @param {Record<string, string>} grant */
async function redeem(grant) {
  const body = new URLSearchParams({ client_id: settings.clientId, ...grant });
  const response = await fetch(settings.tokenEndpoint, { method: "POST", body }).catch(() => undefined);
  if (!response || response.status >= 500) return;
  if (!response.ok) {
    forgetTokens();
    dispatchEvent(new Event("loginend"));
    return;
  }
  const tokens = await response.json();
  sessionStorage.setItem("tokens", JSON.stringify({ ...tokens, renewAt: Date.now() + 900 * tokens.expires_in }));
}

/** Completes a login that the issuer has just sent the browser back from. Returns why it failed, if it did. */
export async function finishLogin() {
  const answer = new URLSearchParams(location.search);
  const attempt = recall("attempt");
  if (!attempt || answer.get("state") !== attempt.state) return "";
  sessionStorage.removeItem("attempt");
  history.replaceState(history.state, "", page);
  replace(attempt.hash || "#/");
  const code = answer.get("code");
  if (code)
    await redeem({ grant_type: "authorization_code", code, redirect_uri: page, code_verifier: attempt.verifier });
  return isLoggedIn() ? "" : `The login did not succeed. ${answer.get("error_description") ?? ""}`;
}

/** @type {Promise<void> | undefined} */
let renewing;

/** The header for a request, with a token that is renewed when its time is nearly up. @returns {Promise<Record<string, string>>} */
export async function authorization() {
  const { refresh_token, renewAt } = recall("tokens") ?? {};
  if (refresh_token && Date.now() > renewAt) {
    await (renewing ??= redeem({ grant_type: "refresh_token", refresh_token }).finally(() => (renewing = undefined)));
  }
  return isLoggedIn() ? { Authorization: `Bearer ${recall("tokens").access_token}` } : {};
}
