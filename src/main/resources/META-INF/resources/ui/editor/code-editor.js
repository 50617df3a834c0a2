import { lintGutter, setDiagnostics } from "@codemirror/lint";
import { EditorState, Prec } from "@codemirror/state";
import { EditorView, keymap, placeholder } from "@codemirror/view";
import { basicSetup } from "codemirror";
import { theme } from "./theme.js";

/**
 * CodeMirror, in a shadow root: there it needs no style element, which the content policy would refuse.
 * It reads its fields when it is first shown. It emits "edit", "run" for Ctrl+Enter, and "file" for a dropped one.
 */
export class CodeEditor extends HTMLElement {
  label = "";
  hint = "";
  readonly = false;

  /** @type {import("@codemirror/state").Extension} */
  language = [];

  /** @type {EditorView | undefined} */
  #view;

  #text = "";

  connectedCallback() {
    const root = this.shadowRoot ?? this.attachShadow({ mode: "open", delegatesFocus: true });
    const extensions = [
      Prec.high(keymap.of([{ key: "Mod-Enter", run: () => this.#emit("run") }])),
      basicSetup,
      theme,
      lintGutter(),
      this.language,
      this.hint ? placeholder(this.hint) : [],
      EditorState.readOnly.of(this.readonly),
      EditorView.contentAttributes.of({ "aria-label": this.label, tabindex: "0" }),
      EditorView.domEventHandlers({ drop: (event) => this.#dropped(event) }),
      EditorView.updateListener.of(
        (update) => update.docChanged && this.#emit("edit", (this.#text = update.state.doc.toString())),
      ),
    ];
    this.#view = new EditorView({ root, parent: root, doc: this.#text, extensions });
  }

  disconnectedCallback() {
    this.#view?.destroy();
    this.#view = undefined;
  }

  /** @param {string} type @param {unknown} [detail] */
  #emit(type, detail) {
    return this.dispatchEvent(new CustomEvent(type, { detail, bubbles: true }));
  }

  /** CodeMirror would insert the file, and read it as UTF-8 whatever it is. @param {DragEvent} event */
  #dropped({ dataTransfer }) {
    if (!dataTransfer?.files.length) return false;
    this.#emit("file", dataTransfer);
    return true;
  }

  get text() {
    return this.#text;
  }

  /** It can be undone. */
  set text(text) {
    if (text === this.#text) return;
    this.#text = text;
    this.#view?.dispatch({ changes: { from: 0, to: this.#view.state.doc.length, insert: text } });
  }

  /** @param {import("@codemirror/lint").Diagnostic[]} diagnostics */
  mark(diagnostics) {
    this.#view?.dispatch(setDiagnostics(this.#view.state, diagnostics));
  }

  /** @param {number} from @param {number} to */
  select(from, to) {
    const [anchor, head] = [from, to].map((at) => Math.min(at, this.#text.length));
    this.#view?.dispatch({ selection: { anchor, head }, effects: EditorView.scrollIntoView(anchor, { y: "center" }) });
    this.#view?.focus();
  }
}

customElements.define("code-editor", CodeEditor);
