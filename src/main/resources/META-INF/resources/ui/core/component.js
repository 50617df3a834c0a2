// The base classes of all elements. Lit puts every value into a page as text, so nothing in a TD can become markup.
import { LitElement } from "lit";

/** Declares the fields whose change renders an element again. @param {...string} names */
export const reactive = (...names) => Object.fromEntries(names.map((name) => [name, { attribute: false }]));

/** An element without a shadow root, so that the style sheets, labels and the browser's search reach into it. */
export class Component extends LitElement {
  /** @returns {HTMLElement | DocumentFragment} */
  createRenderRoot() {
    return this;
  }

  /** A class field hides the accessor that Lit has made for it, so its value is moved there. */
  connectedCallback() {
    const type = /** @type {typeof LitElement} */ (this.constructor);
    for (const name of [...type.elementProperties.keys()].filter((name) => Object.hasOwn(this, name))) {
      const value = Reflect.get(this, name);
      Reflect.deleteProperty(this, name);
      Reflect.set(this, name, value);
    }
    super.connectedCallback();
  }

  /** @param {string} type @param {unknown} [detail] */
  emit(type, detail) {
    this.dispatchEvent(new CustomEvent(type, { detail, bubbles: true }));
  }
}

/** What one address shows. Its heading is the title of the browser's tab. */
export class Page extends Component {
  static properties = reactive("parameters");
  parameters = new URLSearchParams();

  /** @param {string} name */
  parameter(name) {
    return this.parameters.get(name) ?? "";
  }

  updated() {
    document.title = `${this.querySelector("h1")?.textContent?.trim() || "Console"} · wotdir`;
  }
}

/** A handler for a form's submit event, which gets the values of its fields. @param {(values: FormValues) => unknown} handle */
export const submitting = (handle) => (/** @type {SubmitEvent} */ event) => {
  event.preventDefault();
  event.stopPropagation(); // the form for a login may be inside another
  handle(new FormValues(/** @type {HTMLFormElement} */ (event.currentTarget)));
};

export class FormValues {
  /** @param {HTMLFormElement} form */
  constructor(form) {
    this.form = form;
    this.data = new FormData(form);
  }

  /** Undefined if it is empty. @param {string} name */
  text(name) {
    return this.all(name)[0] || undefined;
  }

  /** @param {string} name */
  number(name) {
    return this.text(name) === undefined ? undefined : Number(this.text(name));
  }

  /** @param {string} name */
  all(name) {
    return this.data.getAll(name).map(String);
  }
}

/** The value of the input or select that an event comes from. @param {Event} event */
export const valueOf = (event) => /** @type {HTMLInputElement} */ (event.target).value;
