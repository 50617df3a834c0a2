import { html } from "lit";
import { graphql, language } from "../core/api.js";
import { Component, reactive } from "../core/component.js";
import { count } from "../core/format.js";
import { Loader } from "../core/loader.js";
import { changed, navigate } from "../core/router.js";
import { emptyState, loaded } from "../parts/states.js";
import { pager, select } from "../parts/templates.js";
import { ROW_FIELDS, thingsTable } from "../things/things-table.js";
import { modelIn } from "./model-text.js";

const THINGS = `query($name: String!, $after: String, $outdated: Boolean, $language: String) {
  model(name: $name) {
    things(first: 25, after: $after, outdated: $outdated) { totalCount pageInfo { hasNextPage endCursor } nodes { ${ROW_FIELDS} } }
  }
}`;

/** @type {[string, string][]} */
const CHOICES = [
  ["", "All"],
  ["true", "Those that do not fit the newest version"],
];

/** The Things that link to a model. The address has the start of each page so far. */
class ModelThings extends Component {
  static properties = reactive("name", "parameters");
  name = "";
  parameters = new URLSearchParams();

  /** @type {Loader<import("../things/things-page.js").ThingPage>} */
  things = new Loader(
    this,
    () => [this.name, `${this.parameters}`],
    async (signal) => {
      const variables = {
        name: this.name,
        after: this.parameters.getAll("after").at(-1),
        outdated: this.parameters.has("outdated"),
        language,
      };
      return modelIn(await graphql(THINGS, variables, signal)).things;
    },
  );

  render() {
    const [starts, outdated] = [this.parameters.getAll("after"), this.parameters.has("outdated")];
    return html`<header class="heading">
        <h2>${this.things.value ? count(this.things.value.totalCount, "Thing") : "Things"}</h2>
        ${select("Which Things", CHOICES, outdated ? "true" : "", (choice) => navigate(changed({ outdated: choice, after: null })))}
      </header>
      ${loaded(this.things, ({ nodes, pageInfo }) =>
        nodes.length === 0
          ? emptyState(outdated ? "Every Thing fits the newest version" : "No Thing has this model yet")
          : html`${thingsTable(nodes)}
            ${pager({
              Previous: starts.length > 0 && changed({ after: starts.slice(0, -1) }),
              Next: pageInfo.hasNextPage && changed({ after: [...starts, pageInfo.endCursor] }),
            })}`,
      )}`;
  }
}

customElements.define("model-things", ModelThings);
