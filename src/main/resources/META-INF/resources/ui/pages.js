// Every page: its name in the address, its module, who may open it, and its place in the menu.
import { caller } from "./core/session.js";

/**
 * @typedef {object} PageEntry
 * @property {string} section the label of its menu item
 * @property {() => boolean} allowed
 * @property {() => Promise<{default: typeof import("./core/component.js").Page}>} load
 */

const reads = () => caller.reader;
const writes = () => caller.writer;
const edits = () => caller.reader && caller.writer;
const administers = () => caller.admin;

/** A webhook needs an owner, so public reading is not enough. */
const subscribes = () => caller.admin || (caller.reader && caller.subject !== null);

/** @type {(section: string, allowed: PageEntry["allowed"], load: PageEntry["load"]) => PageEntry} */
const page = (section, allowed, load) => ({ section, allowed, load });

const PAGES = new Map([
  ["", page("Things", reads, () => import("./things/things-page.js"))],
  ["map", page("Map", reads, () => import("./map/map-page.js"))],
  ["thing", page("Things", reads, () => import("./thing/thing-page.js"))],
  ["edit", page("Things", edits, () => import("./editor/edit-page.js"))],
  ["register", page("Register", writes, () => import("./editor/register-page.js"))],
  ["import", page("Import", writes, () => import("./import/import-page.js"))],
  ["activity", page("Activity", reads, () => import("./activity/activity-page.js"))],
  ["query", page("Query", reads, () => import("./query/query-page.js"))],
  ["models", page("Models", reads, () => import("./models/models-page.js"))],
  ["model", page("Models", reads, () => import("./models/model-page.js"))],
  ["new-model", page("Models", edits, () => import("./models/new-model-page.js"))],
  ["namespaces", page("Administration", administers, () => import("./admin/namespaces-page.js"))],
  ["sources", page("Administration", administers, () => import("./admin/sources-page.js"))],
  ["webhooks", page("Administration", subscribes, () => import("./admin/webhooks-page.js"))],
]);

const MISSING = page(
  "",
  () => true,
  () => import("./parts/missing-page.js"),
);

/** In 0.1.0, the page "reach" had both sources and webhooks. @param {string} name */
export const pageNamed = (name) =>
  PAGES.get(name !== "reach" ? name : caller.admin ? "sources" : "webhooks") ?? MISSING;

export const MENU = [
  { label: "Things", href: () => "#/", allowed: reads },
  { label: "Map", href: () => "#/map", allowed: reads },
  { label: "Activity", href: () => "#/activity", allowed: reads },
  { label: "Query", href: () => "#/query", allowed: reads },
  { label: "Models", href: () => "#/models", allowed: reads },
  { label: "Register", href: () => "#/register", allowed: writes },
  { label: "Import", href: () => "#/import", allowed: writes },
  { label: "Administration", href: () => (caller.admin ? "#/namespaces" : "#/webhooks"), allowed: subscribes },
];
