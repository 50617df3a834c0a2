// The markers of Things and of clusters.
import { count, shortened } from "../core/format.js";
import { around } from "./boxes.js";
import * as L from "./leaflet.js";

/** @import { Box } from "./boxes.js" */
/** @typedef {{count: number, latitude: number, longitude: number, box: Box, thing: {id: string, title: string} | null}} Cluster */

/** Markers that are closer than this would cover each other. */
const MIN_PIXELS = 40;

/** The room that a title takes beside its marker. */
const LABEL = { width: 170, height: 26 };

const compact = new Intl.NumberFormat("en", { notation: "compact" });

/** The directory counts in a fixed grid, so neighbours on both sides of a line are joined here. @param {Cluster[]} clusters @param {L.Map} map */
function joined(clusters, map) {
  /** @type {{point: L.Point, members: Cluster[]}[]} */
  const groups = [];
  for (const cluster of clusters.toSorted((one, other) => other.count - one.count)) {
    const point = map.project([cluster.latitude, cluster.longitude]);
    const near = groups.find((group) => group.point.distanceTo(point) < MIN_PIXELS);
    if (near) near.members.push(cluster);
    else groups.push({ point, members: [cluster] });
  }
  return groups.map(({ point, members }) => {
    const total = members.reduce((sum, member) => sum + member.count, 0);
    const box = around(members.map((member) => member.box));
    const isFree = (/** @type {L.Point} */ { x, y }) =>
      x <= point.x || x > point.x + LABEL.width || Math.abs(y - point.y) > LABEL.height;
    const cluster = { ...members[0], count: total, box, thing: total === 1 ? members[0].thing : null };
    return { cluster, labelled: cluster.thing !== null && groups.every((group) => isFree(group.point)) };
  });
}

export class Markers {
  /** A marker that has not changed stays, and so keeps the keyboard's focus. @type {Map<string, L.Marker>} */
  #shown = new Map();

  /** @param {L.Map} map @param {(cluster: Cluster) => void} open */
  constructor(map, open) {
    this.map = map;
    this.open = open;
  }

  /** @param {Cluster[]} clusters */
  show(clusters) {
    const wanted = new Map(joined(clusters, this.map).map((group) => [JSON.stringify(group), group]));
    for (const [key, marker] of this.#shown) {
      if (wanted.delete(key)) continue;
      marker.remove();
      this.#shown.delete(key);
    }
    wanted.forEach(({ cluster, labelled }, key) => this.#shown.set(key, this.#add(cluster, labelled)));
  }

  /** @param {Cluster} cluster @param {boolean} labelled */
  #add(cluster, labelled) {
    const isSingle = cluster.count === 1;
    const title = cluster.thing?.title || count(cluster.count, "Thing");
    const content = document.createElement("span");
    content.textContent = isSingle ? (labelled ? shortened(title, 26) : "") : compact.format(cluster.count);
    const size = isSingle ? 18 : Math.min(40, 26 + 4 * Math.round(Math.log10(cluster.count)));
    const icon = L.divIcon({
      html: content,
      className: isSingle ? "marker single" : "marker cluster",
      iconSize: [size, size],
    });
    const marker = L.marker([cluster.latitude, cluster.longitude], { icon, title }).addTo(this.map);
    marker.getElement()?.setAttribute("aria-label", title);
    marker.on("click", () => this.open(cluster));
    marker.on("keydown", ({ originalEvent }) => {
      if (originalEvent.key !== "Enter" && originalEvent.key !== " ") return;
      originalEvent.preventDefault();
      this.open(cluster);
    });
    return marker;
  }
}
