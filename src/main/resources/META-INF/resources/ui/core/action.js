// Runs what a button does, one at a time, and keeps its failure for the element to show.
import { isPassing } from "./api.js";
import { connection } from "./connection.js";

export class Action {
  busy = false;

  /** @type {Error | undefined} */
  error;

  /** @param {import("lit").ReactiveControllerHost} host */
  constructor(host) {
    this.host = host;
  }

  /** @param {() => Promise<unknown>} work */
  async run(work) {
    if (this.busy) return;
    [this.busy, this.error] = [true, undefined];
    this.host.requestUpdate();
    try {
      await work();
    } catch (error) {
      this.error = /** @type {Error} */ (error);
      if (isPassing(error)) connection.check();
    }
    this.busy = false;
    this.host.requestUpdate();
  }
}
