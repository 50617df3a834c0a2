// One import: TDs in batches and in their order, then Thing Models and SDF files under their paths.
import { ApiError, graphqlText, hasCode, isPassing, post } from "../core/api.js";
import { isObject, textAt } from "../core/json-text.js";
import { storeModel } from "../models/model-text.js";
import { decode } from "./decode.js";
import { documentsIn } from "./documents.js";
import { inOrderOfNeed } from "./model-order.js";

/** @import { NamedFile } from "./drop.js" */
/** @typedef {{namespace?: string, charset?: string, modelUrl?: string, compatible: boolean}} ImportOptions */
/** @typedef {{place: string, text: string, givenId?: string}} Document */

const MAX_BATCH = { documents: 100, characters: 300_000 };
const MAX_TRIES = 30;
const TD_CONTEXT = /^https:\/\/www\.w3\.org\/(2019\/wot\/td\/v1|2022\/wot\/td\/v1\.1)$/;
const SDF_GROUPS = ["sdfThing", "sdfProduct", "sdfObject", "sdfProperty", "sdfAction", "sdfEvent", "sdfData"];

const CONVERT = "query($text: JSON!) { td: convertWebThing(document: $text) }";

/** @param {Record<string, any>} document */
const isModel = (document) =>
  [document["@type"]].flat().includes("tm:ThingModel") ||
  (!("@context" in document) && SDF_GROUPS.some((group) => group in document));

/** A version 4 UUID. crypto.randomUUID is missing from a page that is served by plain HTTP. */
const uuid = () =>
  "xxxxxxxx-xxxx-4xxx-yxxx-xxxxxxxxxxxx".replace(/[xy]/g, (place) => {
    const digit = crypto.getRandomValues(new Uint8Array(1))[0] % 16;
    return (place === "y" ? 8 + (digit % 4) : digit).toString(16);
  });

export class ImportRun {
  created = 0;
  replaced = 0;
  models = 0;

  /** @type {{place: string, error: Error}[]} */
  refused = [];

  /** The ids that TDs without one were given. @type {{place: string, id: string}[]} */
  named = [];

  /** From 0 to 1, by the size of the files. */
  progress = 0;

  isStopped = false;

  /** @type {Document[]} */
  #batch = [];

  /** @type {(Document & {name: string, share: number})[]} */
  #modelFiles = [];

  /** @param {ImportOptions} options @param {() => void} report is called after each step */
  constructor(options, report) {
    this.options = options;
    this.report = report;
  }

  /** It throws if the directory stays away or the login ends. @param {NamedFile[]} files */
  async run(files) {
    const total = files.reduce((sum, { file }) => sum + file.size + 1, 0);
    for (const named of files) if (!this.isStopped) await this.#read(named, (named.file.size + 1) / total);
    await this.#sendBatch();
    await this.#storeModels();
    this.progress = 1;
  }

  /** @param {NamedFile} named @param {number} share of the progress */
  async #read({ file, name }, share) {
    const before = this.progress;
    const whole = await this.#attempt(name, () => decode(file, this.options.charset));
    if (whole?.trim() === "") this.refused.push({ place: name, error: new Error("It holds no document.") });
    for (const { text, line, end } of documentsIn(whole ?? "", /\.(jsonl|ndjson)$/i.test(name))) {
      if (this.isStopped) return;
      const place = line === 1 ? name : `${name}:${line}`;
      const characters = this.#batch.reduce((sum, each) => sum + each.text.length, text.length);
      if (this.#batch.length >= MAX_BATCH.documents || characters > MAX_BATCH.characters) await this.#sendBatch();
      await this.#attempt(place, () => this.#take({ place, text }, name, share));
      this.progress = before + (share * end) / (whole?.length ?? end);
    }
    // A model's share counts when it is stored.
    this.progress = before + (this.#modelFiles.at(-1)?.name === name ? 0 : share);
    this.report();
  }

  /** @param {Document} document @param {string} name of its file @param {number} share */
  async #take({ place, text }, name, share) {
    const json = parsed(text);
    if (isModel(json)) return void this.#modelFiles.push({ place, text, name, share });
    if (![json["@context"]].flat().some((context) => typeof context === "string" && TD_CONTEXT.test(context))) {
      text = textAt((await this.#patiently(() => graphqlText(CONVERT, { text }))).text, "data", "td");
    }
    // With an id, sending it again after an outage cannot register it twice.
    const members = Object.keys(JSON.parse(text));
    const givenId = members.includes("id") ? undefined : `urn:uuid:${uuid()}`;
    if (givenId) text = `${text.trimEnd().slice(0, -1)}${members.length > 0 ? "," : ""}"id":"${givenId}"}`;
    this.#batch.push({ place, text, givenId });
  }

  async #sendBatch() {
    const { namespace } = this.options;
    const path = namespace ? `batch?namespace=${namespace}` : "batch";
    let waiting = this.#batch.splice(0);
    const send = async () => {
      if (waiting.length === 0 || this.isStopped) return;
      const { response, json } = await post(path, `[${waiting.map(({ text }) => `{"op":"put","td":${text}}`).join()}]`);
      if (!response.ok) throw ApiError.ofProblem({ ...json, status: response.status });
      const undecided = json.find((/** @type {{status: number}} */ entry) => entry.status === 503);
      waiting.forEach((document, n) => json[n].status === 503 || this.#count(document, json[n]));
      waiting = waiting.filter((_, n) => json[n].status === 503);
      if (undecided) throw ApiError.ofProblem(undecided);
    };
    await this.#patiently(send).catch((error) => waiting.forEach(({ place }) => this.#refuse(place, error)));
    this.report();
  }

  /** @param {Document} document @param {{status: number}} entry */
  #count({ place, givenId }, entry) {
    if (givenId && entry.status < 300) this.named.push({ place, id: givenId });
    if (entry.status === 201) this.created++;
    else if (entry.status === 204) this.replaced++;
    else this.refused.push({ place, error: ApiError.ofProblem(entry) });
  }

  async #storeModels() {
    const names = this.#modelFiles.map(({ name }) => name);
    const shared = new Error(
      "A model is named by its path, so it needs a file of its own, and a path that no other has.",
    );
    for (const model of inOrderOfNeed(this.#modelFiles)) {
      if (this.isStopped) return;
      if (names.indexOf(model.name) !== names.lastIndexOf(model.name)) this.#refuse(model.place, shared);
      else await this.#attempt(model.place, () => this.#storeModel(model));
    }
  }

  /** @param {{name: string, text: string, share: number}} model */
  async #storeModel({ name, text, share }) {
    const { modelUrl, compatible } = this.options;
    const url = modelUrl && modelUrl.replace(/\/*$/, "/") + encodeURI(name);
    await this.#patiently(() => storeModel({ name, text, url, compatible }));
    this.models++;
    this.progress += share;
    this.report();
  }

  /** @template T @param {string} place @param {() => Promise<T>} work */
  async #attempt(place, work) {
    try {
      return await work();
    } catch (error) {
      return this.#refuse(place, /** @type {Error} */ (error));
    }
  }

  /** What is not the document's fault ends the import. @param {string} place @param {Error} error */
  #refuse(place, error) {
    if (isPassing(error) || hasCode(error, "UNAUTHENTICATED")) throw error;
    this.refused.push({ place, error });
    return undefined;
  }

  /** Waits out the rate limit and a short outage. @template T @param {() => Promise<T>} request */
  async #patiently(request) {
    for (let tries = 1; ; tries++) {
      try {
        return await request();
      } catch (error) {
        if (!isPassing(error) || tries === MAX_TRIES || this.isStopped) throw error;
        await new Promise((wake) => setTimeout(wake, 1000));
      }
    }
  }
}

/** @param {string} text @returns {Record<string, any>} */
function parsed(text) {
  let json;
  try {
    json = JSON.parse(text);
  } catch (error) {
    throw new Error(`It is not well-formed JSON: ${/** @type {Error} */ (error).message}`, { cause: error });
  }
  if (!isObject(json)) throw new Error("A TD is a JSON object.");
  return json;
}
