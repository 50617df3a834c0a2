import { html, nothing, render } from "lit";
import { graphql, language } from "../core/api.js";
import { Component, reactive } from "../core/component.js";
import { count } from "../core/format.js";
import { Loader } from "../core/loader.js";
import { route } from "../core/router.js";
import { failure } from "../parts/states.js";
import { thingName } from "../parts/templates.js";
import { dependsOn, thingFilter } from "../things/filters.js";
import { addBackground } from "./background.js";
import { corners, overlap, parseBox, WORLD } from "./boxes.js";
import * as L from "./leaflet.js";
import { Markers } from "./markers.js";

/** @import { Box } from "./boxes.js" */
/** @import { Cluster } from "./markers.js" */
/** @typedef {{box: Box, latitude: number, longitude: number, zoom: number}} View */

const MAX_ZOOM = 22;
const POPUP_THINGS = 8;

const CLUSTERS = `query($filter: ThingFilter, $zoom: Int!, $language: String) {
  clusters(filter: $filter, zoom: $zoom) { count latitude longitude bbox thing { id title(language: $language) } }
}`;

const MEMBERS = `query($filter: ThingFilter, $language: String) {
  things(filter: $filter, first: ${POPUP_THINGS}, orderBy: {field: TITLE}) { nodes { id title(language: $language) } }
}`;

/** The Things that pass the filters and are in a box. @param {URLSearchParams} filters @param {Box} box @param {number} zoom @param {AbortSignal} signal @returns {Promise<Cluster[]>} */
export async function clustersIn(filters, box, zoom, signal) {
  const both = overlap(box, parseBox(filters.get("bbox")) ?? WORLD);
  if (!both) return [];
  const { clusters } = await graphql(
    CLUSTERS,
    { filter: { ...thingFilter(filters), bbox: both.join() }, zoom, language },
    signal,
  );
  return clusters.map((/** @type {Cluster & {bbox: string}} */ cluster) => ({
    ...cluster,
    box: parseBox(cluster.bbox),
  }));
}

/** A map that asks only for the clusters in its view. It emits "move" with each new {@link View}. */
export class ThingsMap extends Component {
  static properties = reactive("filters", "start", "view");
  filters = new URLSearchParams();

  /** What to show: a centre with a zoom, or a box. The map goes there whenever this is set. @type {number[]} */
  start = WORLD;

  /** @type {View | undefined} */
  view;

  /** @type {{map: L.Map, markers: Markers, area: L.LayerGroup} | undefined} */
  leaflet;

  clusters = new Loader(
    this,
    () => [`${this.filters}`, this.view],
    async (signal) => (this.view ? clustersIn(this.filters, this.view.box, this.view.zoom, signal) : []),
    () => dependsOn(this.filters),
  );

  async firstUpdated() {
    await L.styled;
    if (!this.isConnected) return;
    const map = L.map(/** @type {HTMLElement} */ (this.querySelector(".canvas")), {
      attributionControl: false,
      zoomControl: false,
      // An animation that is under way fails when its page is left.
      zoomAnimation: false,
      minZoom: 0,
      maxZoom: MAX_ZOOM,
      maxBounds: corners([-270, -90, 270, 90]),
    });
    L.control.zoom({ position: "topright" }).addTo(map);
    L.control.scale({ imperial: false, maxWidth: 140, position: "bottomright" }).addTo(map);
    addBackground(map);
    map.on("moveend", () => this.emit("move", (this.view = viewOf(map))));
    this.leaflet = {
      map,
      markers: new Markers(map, (cluster) => this.open(map, cluster)),
      area: L.layerGroup().addTo(map),
    };
    this.goTo(this.start);
  }

  disconnectedCallback() {
    super.disconnectedCallback();
    this.leaflet?.map.remove().off(); // a resize would still be reported a moment later
    this.leaflet = undefined;
  }

  /** @param {number[]} place as in {@link start} */
  goTo(place) {
    if (place.length === 3) this.leaflet?.map.setView([place[0], place[1]], place[2], { animate: false });
    else
      this.leaflet?.map.fitBounds(corners(/** @type {Box} */ (place)), {
        padding: [50, 50],
        maxZoom: 20,
        animate: false,
      });
  }

  /** @param {Map<string, unknown>} before */
  updated(before) {
    if (!this.leaflet) return;
    if (before.has("start")) this.goTo(this.start);
    if (!this.clusters.busy) this.leaflet.markers.show(this.clusters.value ?? []);
    const area = parseBox(this.filters.get("bbox"));
    this.leaflet.area.clearLayers();
    if (area && area[0] <= area[2])
      L.rectangle(corners(area), { className: "area", interactive: false }).addTo(this.leaflet.area);
  }

  /** Zooms in on a cluster if that would part it, and otherwise names its Things. @param {L.Map} map @param {Cluster} cluster */
  async open(map, cluster) {
    const [southWest, northEast] = corners(cluster.box).map((corner) => map.project(corner, MAX_ZOOM));
    if (map.getZoom() < MAX_ZOOM && southWest.distanceTo(northEast) > 40) {
      const zoom = Math.max(map.getZoom() + 1, map.getBoundsZoom(corners(cluster.box), false, L.point(100, 100)));
      map.setView(L.latLngBounds(corners(cluster.box)).getCenter(), zoom);
      map.getContainer().focus({ preventScroll: true });
      return;
    }
    const content = document.createElement("div");
    render(await this.members(cluster).catch(failure), content);
    if (!this.leaflet) return;
    L.popup({ minWidth: 200, maxHeight: 260 })
      .setLatLng([cluster.latitude, cluster.longitude])
      .setContent(content)
      .openOn(map);
    content.querySelector("a")?.focus({ preventScroll: true });
  }

  /** @param {Cluster} cluster */
  async members({ thing, box, count: total }) {
    const filter = { ...thingFilter(this.filters), bbox: box.join() };
    /** @type {{id: string, title: string}[]} */
    const things = thing ? [thing] : (await graphql(MEMBERS, { filter, language })).things.nodes;
    const all = html`<a href=${route("", { bbox: filter.bbox }, this.filters)}>List all ${count(total, "Thing")}</a>`;
    return html`<ul class="plain">
        ${things.map((each) => html`<li>${thingName(each)}</li>`)}
      </ul>
      ${total > things.length ? all : nothing}`;
  }

  render() {
    return html`${failure(this.clusters.error)}
      <div class="canvas" role="region" aria-label="Map" aria-busy=${this.clusters.busy || !this.view}></div>`;
  }
}

/** @param {L.Map} map @returns {View} */
function viewOf(map) {
  const [bounds, { lat, lng }, zoom] = [map.getBounds(), map.getCenter(), map.getZoom()];
  // A tenth of a pixel or finer, which keeps addresses short.
  const round = (/** @type {number} */ degrees) => Number(degrees.toFixed(Math.ceil(zoom * 0.302) + 1));
  const within = (/** @type {number} */ degrees, /** @type {number} */ max) =>
    round(Math.max(-max, Math.min(max, degrees)));
  // What is beyond the projection's edge is drawn on it.
  const latitude = (/** @type {number} */ degrees) =>
    Math.abs(degrees) > 85 ? 90 * Math.sign(degrees) : round(degrees);
  /** @type {Box} */
  const box = [
    within(bounds.getWest(), 180),
    latitude(bounds.getSouth()),
    within(bounds.getEast(), 180),
    latitude(bounds.getNorth()),
  ];
  return { box, latitude: round(lat), longitude: round(lng), zoom };
}

customElements.define("things-map", ThingsMap);
