// Logging in leaves the page, so the editor's text is kept in this tab meanwhile.
import { guards } from "./router.js";

/** @typedef {{text: string, basedOn: string, fields: Record<string, string>}} Draft */

export function keepDraft() {
  const draft = [...guards].find((guard) => guard.unsaved)?.draft;
  if (!draft) return;
  try {
    sessionStorage.setItem("draft", JSON.stringify({ ...draft, hash: location.hash }));
    guards.clear();
  } catch {
    // It is too large to keep, so the browser asks before the page is left.
  }
}

/** The one that was kept for this page, once. @returns {Draft | undefined} */
export function takeDraft() {
  const draft = JSON.parse(sessionStorage.getItem("draft") ?? "null");
  if (draft?.hash !== location.hash) return undefined;
  sessionStorage.removeItem("draft");
  return draft;
}
