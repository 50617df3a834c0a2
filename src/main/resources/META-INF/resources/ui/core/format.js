// Numbers and spans of time, in words.

/** Such as "1 Thing" or "1,200 Things". @param {number} number @param {string} noun */
export const count = (number, noun) => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;

/** @param {string} text @param {number} length */
export const shortened = (text, length) => (text.length > length ? `${text.slice(0, length - 1)}…` : text);

/** @type {[number, string][]} */
const UNITS = [
  [365 * 86_400, "year"],
  [86_400, "day"],
  [3600, "hour"],
  [60, "minute"],
];

/** Rounded to a unit of which it has at least two, or exactly one. @param {number} seconds */
export function duration(seconds) {
  const [size, unit] = UNITS.find(([size]) => seconds >= 2 * size || seconds === size) ?? [1, "second"];
  return count(Math.round(seconds / size), unit);
}

/** The time that was some seconds ago, as the filters take it. @param {number} seconds */
export const secondsAgo = (seconds) => new Date(Date.now() - 1000 * seconds).toISOString();
