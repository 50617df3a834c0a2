// Real devices to harvest: a node-wot Thing, a WebThings server with two lights, and a node-wot 0.8.6 server, whose root
// still lists its Things.
import http from "@node-wot/binding-http";
import core from "@node-wot/core";
import oldCore from "node-wot-0.8-core";
import oldHttp from "node-wot-0.8-http";
import webthing from "webthing";

const [nodeWotPort, webThingsPort, listingPort] = process.argv.slice(2).map(Number);

const servient = new core.Servient();
servient.addServer(new http.HttpServer({ port: nodeWotPort, address: "127.0.0.1", baseUri: `http://127.0.0.1:${nodeWotPort}` }));
const counter = await (await servient.start()).produce({ title: "counter", properties: { count: { type: "integer" } } });
await counter.expose();

const listing = new oldCore.Servient();
listing.addServer(new oldHttp.HttpServer({ port: listingPort, address: "127.0.0.1" }));
const wot = await listing.start();
for (const title of ["pump", "valve"]) await (await wot.produce({ title, properties: { on: { type: "boolean" } } })).expose();

const lights = ["Porch", "Shed"].map((place) => {
  const light = new webthing.Thing(`urn:dev:${place}`, `${place} light`, ["Light"], "A light");
  light.addProperty(new webthing.Property(light, "on", new webthing.Value(true), { type: "boolean" }));
  return light;
});
// Its start() would announce it by multicast and listen on every address.
const server = new webthing.WebThingServer(new webthing.MultipleThings(lights, "Lights"), webThingsPort);
server.server.listen(webThingsPort, "127.0.0.1", () => console.log("ready"));
