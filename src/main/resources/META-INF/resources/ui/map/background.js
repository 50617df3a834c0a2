// What lies under the Things: the operator's tiles, or else the outlines of the countries and a grid of coordinates.
import { settings } from "../core/login.js";
import * as L from "./leaflet.js";

/** Closer than this, the outlines are too coarse to tell land from sea. */
const MAX_OUTLINE_ZOOM = 7;

const GRID_PIXELS = 130;

/** @param {L.Map} map */
export function addBackground(map) {
  if (settings.tileUrl) {
    L.tileLayer(settings.tileUrl, {
      noWrap: true,
      maxNativeZoom: 19,
      maxZoom: map.getMaxZoom(),
      bounds: [
        [-90, -180],
        [90, 180],
      ],
    }).addTo(map);
    return;
  }
  const grid = L.layerGroup().addTo(map);
  map.on("moveend", () => {
    drawGrid(map, grid);
    map.getContainer().classList.toggle("close", map.getZoom() > MAX_OUTLINE_ZOOM);
  });
  let removed = false;
  map.on("unload", () => (removed = true));
  countries().then(
    (outlines) => removed || L.polygon(outlines, { className: "land", interactive: false }).addTo(map).bringToBack(),
    () => {}, // the grid is enough to read the map
  );
}

/** @returns {Promise<L.LatLngTuple[][][]>} */
async function countries() {
  const world = await (await fetch(import.meta.resolve("world.json"))).json();
  /** @type {{geometry: {type: string, coordinates: any}}[]} */
  const features = Reflect.get(window, "topojson").feature(world, world.objects.countries).features;
  /** @type {[number, number][][][]} */
  const polygons = features.flatMap(({ geometry }) =>
    geometry.type === "Polygon" ? [geometry.coordinates] : geometry.coordinates,
  );
  return polygons.map((rings) => rings.map(unbroken));
}

/** An outline that crosses the date line would otherwise run across the whole map. @param {[number, number][]} ring */
function unbroken(ring) {
  let last = ring[0][0];
  const points = ring.map(([longitude, latitude]) => [
    latitude,
    (last = longitude + 360 * Math.round((last - longitude) / 360)),
  ]);
  const shift = -360 * Math.round(points.reduce((sum, point) => sum + point[1], 0) / points.length / 360);
  const aroundPole =
    Math.abs(last - ring[0][0]) > 180
      ? [
          [-90, last],
          [-90, ring[0][0]],
        ]
      : [];
  return [...points, ...aroundPole].map(
    ([latitude, longitude]) => /** @type {L.LatLngTuple} */ ([latitude, longitude + shift]),
  );
}

/** @param {L.Map} map @param {L.LayerGroup} grid */
function drawGrid(map, grid) {
  const bounds = map.getBounds();
  const wanted = (360 * GRID_PIXELS) / (256 * 2 ** map.getZoom());
  const power = 10 ** Math.floor(Math.log10(wanted));
  const step =
    wanted > 30 ? (wanted > 100 ? 90 : 45) : ([1, 2, 5].find((factor) => factor * power >= wanted * 0.7) ?? 10) * power;
  const decimals = Math.max(0, -Math.floor(Math.log10(step) + 1e-9));
  /** @param {number} from @param {number} to */
  const steps = (from, to) =>
    Array.from(
      { length: Math.max(0, Math.floor(to / step) - Math.ceil(from / step) + 1) },
      (_, n) => (Math.ceil(from / step) + n) * step,
    );
  /** @param {L.LatLngTuple} start @param {L.LatLngTuple} end @param {number} degrees @param {string} sides */
  function line(start, end, degrees, sides) {
    const label = document.createElement("span");
    label.textContent = `${Math.abs(degrees).toFixed(decimals)}°${degrees === 0 ? "" : sides[degrees > 0 ? 0 : 1]}`;
    label.ariaHidden = "true";
    const icon = L.divIcon({ html: label, className: "coordinate", iconSize: [0, 0] });
    grid.addLayer(L.polyline([start, end], { className: "grid", interactive: false }));
    grid.addLayer(L.marker(start, { icon, interactive: false, keyboard: false, zIndexOffset: -10_000 }));
  }
  const [west, east] = [Math.max(-180, bounds.getWest()), Math.min(180, bounds.getEast())];
  const [south, north] = [Math.max(-85, bounds.getSouth()), Math.min(85, bounds.getNorth())];
  grid.clearLayers();
  steps(west, east).forEach((longitude) => line([north, longitude], [south, longitude], longitude, "EW"));
  steps(south, north).forEach((latitude) => line([latitude, west], [latitude, east], latitude, "NS"));
}
