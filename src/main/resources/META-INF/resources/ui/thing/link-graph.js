import { html, nothing, svg } from "lit";
import { graphql, language } from "../core/api.js";
import { Component, reactive } from "../core/component.js";
import { count } from "../core/format.js";
import { Loader } from "../core/loader.js";
import { route } from "../core/router.js";
import { emptyState, loaded } from "../parts/states.js";
import { address } from "../parts/templates.js";

/** @typedef {{id: string, title: string}} Named */
/** @typedef {{href: string, rel: string | null, thing: Named | null}} Edge */
/** @typedef {{title: string, incoming: Edge[], incomingCount: number, outgoing: Edge[]}} Links */

const MAX_DRAWN = 12;

const LINKS = `query($id: ID!, $href: String, $language: String) {
  thing(id: $id) { title(language: $language) links { href rel thing { id title(language: $language) } } }
  things(filter: {linksTo: $href}, first: ${MAX_DRAWN}, orderBy: {field: TITLE}) {
    totalCount nodes { id title(language: $language) links { href rel } }
  }
}`;

/** A Thing between those that link to it and those that it links to. A neighbour leads to its own graph. */
class LinkGraph extends Component {
  static properties = reactive("thingId", "showsAll");
  thingId = "";
  showsAll = false;
  links = new Loader(
    this,
    () => [this.thingId],
    (signal) => this.load(signal),
  );

  /** @param {AbortSignal} signal @returns {Promise<Links>} */
  async load(signal) {
    const { thing, things } = await graphql(LINKS, { id: this.thingId, href: this.thingId, language }, signal);
    /** @type {(Named & {links: Edge[]})[]} */
    const origins = things.nodes;
    const incoming = origins.map((origin) => {
      const relations = origin.links.filter(({ href }) => href === this.thingId).map(({ rel }) => rel ?? "link");
      return { href: origin.id, rel: [...new Set(relations)].join(", "), thing: origin };
    });
    return {
      title: thing?.title ?? this.thingId,
      incoming,
      incomingCount: things.totalCount,
      outgoing: thing?.links ?? [],
    };
  }

  render() {
    return loaded(this.links, (links) =>
      links.incoming.length + links.outgoing.length === 0
        ? emptyState("No links", "This Thing links to nothing, and no Thing links to it.")
        : this.graph(links),
    );
  }

  /** @param {Links} links */
  graph({ title, incoming, incomingCount, outgoing }) {
    const drawn = this.showsAll ? outgoing : outgoing.slice(0, MAX_DRAWN);
    const rows = Math.max(incoming.length, drawn.length);
    return html`<section class="card">
      <div class="graph">
        <h2 class="in">Linked from ${count(incomingCount, "Thing")}</h2>
        <ul class="in">
          ${incoming.map(node)}
        </ul>
        ${edges(incoming.length, rows, "in")}
        <div class="node centre"><bdi>${title}</bdi></div>
        ${edges(drawn.length, rows, "out")}
        <h2 class="out">${count(outgoing.length, "link")} of its own</h2>
        <ul class="out">
          ${drawn.map(node)}
        </ul>
      </div>
      <div class="row apart">
        ${
          incomingCount > incoming.length
            ? html`<a href=${route("", { linksTo: this.thingId })}>List all that link here</a>`
            : html`<span></span>`
        }
        ${
          outgoing.length > drawn.length
            ? html`<button class="link" @click=${() => (this.showsAll = true)}>Show all of its links</button>`
            : nothing
        }
      </div>
    </section>`;
  }
}

/** @param {Edge} edge */
const node = ({ href, rel, thing }) =>
  html`<li>
    <div class="node ${thing ? "thing" : ""}" title=${href}>
      <small class="faint">${rel || "link"}</small>
      ${thing ? html`<a href=${route("thing", { id: thing.id, tab: "links" })}><bdi>${thing.title || thing.id}</bdi></a>` : address(href)}
    </div>
  </li>`;

/** All nodes have one height, so the curves are drawn in units of rows and stretched. @param {number} nodes @param {number} rows @param {"in" | "out"} side */
function edges(nodes, rows, side) {
  const curves = Array.from({ length: nodes }, (_, n) => {
    const ends = [(rows - nodes) / 2 + n + 0.5, rows / 2];
    const [from, to] = side === "in" ? ends : ends.reverse();
    return svg`<path d="M0 ${from}C5 ${from} 4 ${to} 9 ${to}H10M9 ${to - 0.09}L10 ${to}L9 ${to + 0.09}"></path>`;
  });
  return html`<div class="edges ${side}">
    <svg viewBox="0 0 10 ${rows}" preserveAspectRatio="none" aria-hidden="true">${curves}</svg>
  </div>`;
}

customElements.define("link-graph", LinkGraph);
