// Starts GraphiQL in the page at /q/graphql-ui/, which loads React and GraphiQL as globals.
{
  const { React, ReactDOM, GraphiQL } = /** @type {any} */ (window);
  const endpoint = new URL("../../graphql", location.href).href;
  const address = new URLSearchParams(location.search);

  /**
   * Keeps an editor's text in the address, so that it can be shared.
   *
   * @param {string} name
   */
  const remember = (name) => (/** @type {string} */ text) => {
    if (text) address.set(name, text);
    else address.delete(name);
    history.replaceState(null, "", `?${address}`);
  };

  ReactDOM.render(
    React.createElement(GraphiQL, {
      // A subscription sends the headers of the editor, and so its token, in connection_init.
      fetcher: GraphiQL.createFetcher({
        url: endpoint,
        subscriptionUrl: endpoint.replace(/^http/, "ws"),
        enableIncrementalDelivery: false,
      }),
      query: address.get("query") ?? undefined,
      variables: address.get("variables") ?? undefined,
      headers: address.get("headers") ?? undefined,
      operationName: address.get("operationName") ?? undefined,
      defaultQuery: "{\n  things(first: 10) {\n    nodes {\n      id\n      title\n    }\n  }\n}\n",
      defaultEditorToolsVisibility: true,
      onEditQuery: remember("query"),
      onEditVariables: remember("variables"),
      onEditOperationName: remember("operationName"),
    }),
    document.getElementById("graphiql"),
  );
}
