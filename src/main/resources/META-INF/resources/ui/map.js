// Positions on a Web Mercator map, over tiles if the server has a URL for them.
import { card, route, svg } from "./dom.js";
import { settings } from "./login.js";

const [WIDTH, HEIGHT, TILE, MARGIN, CLOSEST] = [280, 200, 256, 40, 18];

/** @typedef {{latitude: number, longitude: number}} Position */

/** From 0 to 1 across the world. @param {Position} position */
function project({ latitude, longitude }) {
  const sine = Math.sin((Math.max(-85, Math.min(85, latitude)) * Math.PI) / 180);
  return { x: longitude / 360 + 0.5, y: 0.5 - Math.atanh(sine) / (2 * Math.PI) };
}

/** @param {string} url @param {number} zoom @param {number} left @param {number} top */
function* tiles(url, zoom, left, top) {
  for (let x = Math.max(0, Math.floor(left / TILE)); x * TILE < left + WIDTH && x < 2 ** zoom; x++) {
    for (let y = Math.max(0, Math.floor(top / TILE)); y * TILE < top + HEIGHT && y < 2 ** zoom; y++) {
      const href = url.replace("{z}", `${zoom}`).replace("{x}", `${x}`).replace("{y}", `${y}`);
      yield svg("image", { href, x: x * TILE - left, y: y * TILE - top, width: TILE, height: TILE });
    }
  }
}

/** @param {{id: string, title: string, position?: Position}[]} things */
export function map(things) {
  const points = things.flatMap((thing) => (thing.position ? [{ ...thing, ...thing.position, ...project(thing.position) }] : []));
  if (points.length === 0) return null;
  const [xs, ys] = [points.map(({ x }) => x), points.map(({ y }) => y)];
  const [west, east, north, south] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
  const fit = Math.min((WIDTH - MARGIN) / (east - west), (HEIGHT - MARGIN) / (south - north));
  const zoom = Math.max(0, Math.min(CLOSEST, Math.floor(Math.log2(fit / TILE))));
  const scale = TILE * 2 ** zoom;
  const [left, top] = [((west + east) * scale - WIDTH) / 2, ((north + south) * scale - HEIGHT) / 2];
  const grid = [1, 2, 3, 4, 5, 6].map((n) => `M${n * 40} 0V${HEIGHT}M0 ${n * 40}H${WIDTH}`).join("");
  const metres = Math.round((WIDTH / scale) * 40_075_017 * Math.cos((points[0].latitude * Math.PI) / 180));
  return card(
    "Map",
    svg(
      "svg",
      { class: "map", viewBox: `0 0 ${WIDTH} ${HEIGHT}` },
      settings.tileUrl ? [...tiles(settings.tileUrl, zoom, left, top)] : svg("path", { d: grid }),
      points.map(({ id, title, x, y }) =>
        svg("a", { href: route("thing", { id }) }, svg("circle", { cx: x * scale - left, cy: y * scale - top, r: 5 }, svg("title", {}, title))),
      ),
      svg("text", { class: "faint", x: 6, y: HEIGHT - 6 }, `${points[0].latitude}, ${points[0].longitude} · ${metres.toLocaleString()} m across`),
    ),
  );
}
