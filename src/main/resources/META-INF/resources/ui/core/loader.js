// Loads what an element shows: again when its arguments change, after an outage, and if it is live, after a change.
import { isPassing } from "./api.js";
import { connection } from "./connection.js";

const RETRY_MILLIS = 3000;

/** The events of the connection that make a value out of date. */
const CAUSES = { never: [], changes: ["change"], renewals: ["change", "tick"] };

/** @typedef {keyof typeof CAUSES} Follows */

/** @template T */
export class Loader {
  /** That of the arguments before, while new ones are loading. @type {T | undefined} */
  value;

  /** @type {Error | undefined} */
  error;

  /** Whether the value is not yet that of the present arguments. */
  busy = true;

  /** @type {string | undefined} */
  #key;

  /** @type {AbortController | undefined} */
  #running;

  #outdated = false;
  #attached = new AbortController();

  /**
   * @param {import("lit").ReactiveControllerHost} host
   * @param {() => unknown[]} dependencies what the value depends on, as JSON
   * @param {(signal: AbortSignal) => Promise<T>} load
   * @param {Follows | (() => Follows)} follows
   */
  constructor(host, dependencies, load, follows = "changes") {
    this.host = host;
    this.dependencies = dependencies;
    this.load = load;
    this.causes = /** @returns {string[]} */ () => CAUSES[typeof follows === "function" ? follows() : follows];
    host.addController(this);
  }

  hostConnected() {
    const { signal } = (this.#attached = new AbortController());
    for (const cause of CAUSES.renewals)
      connection.addEventListener(cause, () => this.causes().includes(cause) && this.refresh(), { signal });
    const recover = () => (this.error || this.busy || this.causes().length > 0) && this.reload();
    connection.addEventListener("recovery", recover, { signal });
    this.host.requestUpdate();
  }

  hostDisconnected() {
    this.#attached.abort();
    this.#running?.abort();
    this.#running = this.#key = undefined;
  }

  hostUpdate() {
    const key = JSON.stringify(this.dependencies());
    if (key === this.#key || this.#attached.signal.aborted) return;
    this.#key = key;
    this.busy = true;
    this.error = undefined;
    this.reload();
  }

  /** Loads again, after any load that is under way. */
  refresh() {
    if (this.#running) this.#outdated = true;
    else this.reload();
  }

  /** Loads again at once. */
  async reload() {
    this.#running?.abort();
    const { signal } = (this.#running = new AbortController());
    this.#outdated = false;
    try {
      const value = await this.load(signal);
      if (signal.aborted) return;
      [this.value, this.error] = [value, undefined];
    } catch (error) {
      if (signal.aborted) return;
      this.#failed(/** @type {Error} */ (error));
    }
    this.busy = false;
    this.#running = undefined;
    this.host.requestUpdate();
    if (this.#outdated) this.reload();
  }

  /** During an outage, the last value stays. @param {Error} error */
  #failed(error) {
    if (this.busy || this.value === undefined || !isPassing(error)) [this.value, this.error] = [undefined, error];
    if (!isPassing(error)) return;
    connection.check();
    const { signal } = this.#attached;
    setTimeout(() => signal.aborted || connection.outage || this.refresh(), RETRY_MILLIS);
  }
}
