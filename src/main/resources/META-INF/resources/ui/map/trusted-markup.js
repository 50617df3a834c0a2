// The content policy refuses all text that is assigned as markup. Leaflet builds its controls that way, so exactly
// its own texts are let through. Import this before Leaflet.

const LEAFLET = new Set([
  "",
  "<svg/>",
  '<v:shape adj="1"/>',
  '<span aria-hidden="true">+</span>',
  '<span aria-hidden="true">&#x2212;</span>',
  '<span aria-hidden="true">&#215;</span>',
]);

const SCALE = /^[\d.]+ k?m$/;

/** @param {string} text */
function createHTML(text) {
  if (LEAFLET.has(text) || SCALE.test(text)) return text;
  throw new TypeError("The console does not turn text into markup.");
}

Reflect.get(window, "trustedTypes")?.createPolicy("default", { createHTML });
