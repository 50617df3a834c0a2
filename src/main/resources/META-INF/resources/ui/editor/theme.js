// The editor's colours are the style sheet's variables, and so follow dark mode.
import { HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { EditorView } from "@codemirror/view";
import { tags } from "@lezer/highlight";

const HIGHLIGHTS = HighlightStyle.define([
  { tag: [tags.propertyName, tags.variableName, tags.attributeName], color: "var(--info)" },
  { tag: [tags.string, tags.atom], color: "var(--good)" },
  { tag: [tags.number, tags.bool, tags.null], color: "var(--warn)" },
  { tag: [tags.keyword, tags.standard(tags.variableName)], color: "var(--keyword)" },
  { tag: tags.comment, color: "var(--faint)" },
]);

/** @param {string} colour */
const underlined = (colour) => ({
  backgroundImage: "none",
  textDecoration: `underline wavy ${colour}`,
  textDecorationSkipInk: "none",
});

/** @param {string} colour */
const dot = (colour) => ({ content: "normal", backgroundColor: colour, borderRadius: "50%", scale: "0.7" });

const LOOK = EditorView.theme({
  "&": { height: "100%", backgroundColor: "var(--surface)", fontSize: "13px" },
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { fontFamily: "var(--mono)", lineHeight: "1.55" },
  ".cm-gutters": { backgroundColor: "var(--page)", color: "var(--faint)", borderColor: "var(--line)" },
  ".cm-activeLine, .cm-activeLineGutter": { backgroundColor: "#8881" },
  ".cm-cursor": { borderColor: "var(--text)" },
  ".cm-placeholder": { color: "var(--faint)" },
  ".cm-selectionBackground, &.cm-focused > .cm-scroller > .cm-selectionLayer .cm-selectionBackground": {
    background: "var(--selected)",
  },
  ".cm-tooltip, .cm-panels, .cm-foldPlaceholder": {
    backgroundColor: "var(--page)",
    color: "var(--text)",
    border: "1px solid var(--line)",
  },
  ".cm-button, .cm-textfield": { background: "var(--surface)", color: "var(--text)" },
  ".cm-lintRange-error": underlined("var(--bad)"),
  ".cm-lintRange-warning": underlined("var(--warn)"),
  ".cm-lint-marker-error": dot("var(--bad)"),
  ".cm-lint-marker-warning": dot("var(--warn)"),
});

export const theme = [LOOK, syntaxHighlighting(HIGHLIGHTS)];
