// Asks the directory for its revision while the tab is visible. That shows changes and outages, at a cost that does
// not depend on how busy the directory is.
import { graphql, hasCode } from "./api.js";

const PAUSE_MILLIS = 1500;
const TIMEOUT_MILLIS = 8000;

/** A renewal makes no revision, so what shows its times is read again this often. */
const TICK_MILLIS = 10_000;

/** Fires "status" when an outage begins or ends, "recovery" after one, "change" for a new revision, and "tick". */
class Connection extends EventTarget {
  /** What is wrong, as a sentence. @type {string | null} */
  outage = null;

  #revision = "";
  #checking = false;
  #lastTick = Date.now();

  start() {
    setInterval(() => document.hidden || this.check(), PAUSE_MILLIS);
    document.addEventListener("visibilitychange", () => document.hidden || this.check());
  }

  async check() {
    if (this.#checking) return;
    this.#checking = true;
    try {
      const { things } = await graphql("{ things(first: 0) { revision } }", {}, AbortSignal.timeout(TIMEOUT_MILLIS));
      this.#answered(things.revision);
    } catch (error) {
      if (hasCode(error, "OFFLINE")) this.#setOutage("The directory does not answer.");
      else if (hasCode(error, "UNAVAILABLE")) this.#setOutage("The directory cannot serve requests at the moment.");
      else if (!hasCode(error, "BUSY")) this.#answered(""); // it has refused this caller, and so it runs
    } finally {
      this.#checking = false;
    }
  }

  /** @param {string} revision */
  #answered(revision) {
    const isNew = this.#revision !== revision;
    this.#revision = revision;
    if (this.outage) {
      this.#setOutage(null);
      this.dispatchEvent(new Event("recovery"));
    } else if (isNew) {
      this.dispatchEvent(new Event("change"));
    } else if (Date.now() - this.#lastTick > TICK_MILLIS) {
      this.#lastTick = Date.now();
      this.dispatchEvent(new Event("tick"));
    }
  }

  /** @param {string | null} outage */
  #setOutage(outage) {
    if (this.outage === outage) return;
    this.outage = outage;
    this.dispatchEvent(new Event("status"));
  }
}

export const connection = new Connection();
connection.start();
