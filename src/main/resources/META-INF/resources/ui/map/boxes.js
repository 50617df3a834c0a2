// Areas on the map, as the filter bbox writes them.

/** @typedef {[west: number, south: number, east: number, north: number]} Box */

/** @type {Box} */
export const WORLD = [-180, -90, 180, 90];

/** @param {string | null} text @returns {Box | undefined} */
export function parseBox(text) {
  const edges = (text ?? "").split(",").map(Number);
  return edges.length === 4 && edges.every(Number.isFinite) ? /** @type {Box} */ (edges) : undefined;
}

/** @param {Box[]} boxes at least one @returns {Box} */
export const around = (boxes) => [
  Math.min(...boxes.map((box) => box[0])),
  Math.min(...boxes.map((box) => box[1])),
  Math.max(...boxes.map((box) => box[2])),
  Math.max(...boxes.map((box) => box[3])),
];

/** What is in both. Only the area may cross the date line. @param {Box} view @param {Box} area @returns {Box | undefined} */
export function overlap(view, area) {
  const [south, north] = [Math.max(view[1], area[1]), Math.min(view[3], area[3])];
  const sides =
    area[0] <= area[2]
      ? [[area[0], area[2]]]
      : [
          [area[0], 180],
          [-180, area[2]],
        ];
  const parts = sides
    .map(([west, east]) => [Math.max(west, view[0]), Math.min(east, view[2])])
    .filter(([west, east]) => west <= east);
  return south <= north && parts.length > 0 ? [parts[0][0], south, parts[parts.length - 1][1], north] : undefined;
}

/** @param {Box} box @returns {import("leaflet").LatLngBoundsLiteral} */
export const corners = ([west, south, east, north]) => [
  [south, west],
  [north, east],
];
