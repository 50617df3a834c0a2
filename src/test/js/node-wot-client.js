// Eclipse node-wot with the directory: it explores it, consumes it, and has a Thing of its own found through it.
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import http from "@node-wot/binding-http";
import core from "@node-wot/core";

const [url, port] = process.argv.slice(2);
const servient = new core.Servient();
servient.addClientFactory(new http.HttpClientFactory());
servient.addServer(new http.HttpServer({ port: Number(port), address: "127.0.0.1", baseUri: `http://127.0.0.1:${port}` }));
const wot = await servient.start();

const explored = [];
for await (const td of await wot.exploreDirectory(`${url}/.well-known/wot`)) explored.push(td.id);
assert.deepEqual(explored, (await (await fetch(`${url}/things`)).json()).map((td) => td.id));

const id = "urn:node-wot:counter";
const exposed = await wot.produce({ id, title: "counter", properties: { count: { type: "integer", readOnly: true } } });
exposed.setPropertyReadHandler("count", async () => 42);
await exposed.expose();

const directory = await wot.consume(await wot.requestThingDescription(`${url}/.well-known/wot`));
const heard = [];
for (const event of ["thingCreated", "thingDeleted"]) {
  await directory.subscribeEvent(event, async (data) => heard.push(`${event} ${(await data.value()).id}`));
}
const one = { uriVariables: { id } };
await directory.invokeAction("createThing", exposed.getThingDescription(), one);
assert.equal((await (await directory.invokeAction("retrieveThing", undefined, one)).value()).title, "counter");

const search = await directory.invokeAction("searchJSONPath", undefined, { uriVariables: { query: "$[?@.title=='counter']" } });
const found = await wot.consume((await search.value())[0]);
assert.equal(await (await found.readProperty("count")).value(), 42);

const registration = async () => (await (await fetch(`${url}/things/${id}`)).json()).registration;
await directory.invokeAction("partiallyUpdateThing", { registration: { ttl: 600 } }, one);
const first = await registration();
await sleep(20);
await directory.invokeAction("partiallyUpdateThing", {}, one);
assert.equal(first.ttl, 600);
assert.ok((await registration()).expires > first.expires);

const page = await directory.readProperty("things", { uriVariables: { offset: 2, limit: 3 } });
assert.deepEqual((await page.value()).map((td) => td.id), explored.slice(2, 5));
const query = `ASK { <${id}> a td:Thing }`;
const byGet = await directory.invokeAction("searchSPARQL", undefined, { uriVariables: { query } });
const byPost = await directory.invokeAction("searchSPARQL", query, { formIndex: 1 });
assert.deepEqual([(await byGet.value()).boolean, (await byPost.value()).boolean], [true, true]);

await directory.invokeAction("deleteThing", undefined, one);
for (let waited = 0; heard.length < 2 && waited < 200; waited++) await sleep(50);
assert.deepEqual(heard, [`thingCreated ${id}`, `thingDeleted ${id}`]);
await directory.invokeAction("createAnonymousThing", { ...exposed.getThingDescription(), id: undefined });
assert.equal((await (await fetch(`${url}/things?q=counter`)).json()).length, 1);
console.log(`explored ${explored.length}`);
process.exit(0);
