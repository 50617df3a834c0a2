// Leaflet, ready to use.
import "./trusted-markup.js";

export * from "leaflet";

const link = Object.assign(document.createElement("link"), {
  rel: "stylesheet",
  href: import.meta.resolve("leaflet.css"),
});

/** A map can be measured only once Leaflet's style sheet applies. It comes first, so that the console's own win. */
export const styled = new Promise((resolve) => {
  link.onload = link.onerror = resolve;
  document.head.prepend(link);
});
