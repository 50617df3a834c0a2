// A front end's life: introspect, query, mutate, subscribe, and resume after the socket drops.
import assert from "node:assert/strict";
import { buildClientSchema, getIntrospectionQuery, parse, validate } from "graphql";
import { createClient } from "graphql-ws";
import WebSocket from "ws";

const url = `${process.argv[2]}/graphql`;

async function post(query, variables) {
  const response = await fetch(url, {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify({ query, variables }),
  });
  const { data, errors } = await response.json();
  assert.equal(errors, undefined);
  return data;
}

const subscription = "subscription($after: String) { thingEvents(after: $after) { revision thing { title } } }";
const schema = buildClientSchema(await post(getIntrospectionQuery({ descriptions: true, specifiedByUrl: true })));
assert.deepEqual(validate(schema, parse(subscription)), []);

const create = (title) =>
  post("mutation($td: JSON!) { createThing(td: $td) { id } }", {
    td: {
      "@context": "https://www.w3.org/2022/wot/td/v1.1",
      title,
      securityDefinitions: { open: { scheme: "nosec" } },
      security: "open",
    },
  });

let socket;
const client = createClient({
  url: url.replace("http", "ws"),
  webSocketImpl: WebSocket,
  retryWait: async () => {
    await create("while away");
  },
  on: { opened: (opened) => (socket = opened) },
});

// The client sends the same variables again when it reconnects, so they keep the last revision.
const variables = { after: (await post("{ things(first: 0) { revision } }")).things.revision };
await create("before");
const titles = [];
for await (const { data } of client.iterate({ query: subscription, variables })) {
  variables.after = data.thingEvents.revision;
  titles.push(data.thingEvents.thing.title);
  if (titles.length === 1) socket.terminate();
  if (titles.length === 2) await create("after");
  if (titles.length === 3) break;
}
assert.deepEqual(titles, ["before", "while away", "after"]);
await client.dispose();
console.log("resumed");
