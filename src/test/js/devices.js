// Real devices to harvest: a node-wot Thing, and a WebThings server with two lights.
import http from "@node-wot/binding-http";
import core from "@node-wot/core";
import webthing from "webthing";

const [nodeWotPort, webThingsPort] = process.argv.slice(2).map(Number);

const servient = new core.Servient();
servient.addServer(new http.HttpServer({ port: nodeWotPort, address: "127.0.0.1", baseUri: `http://127.0.0.1:${nodeWotPort}` }));
const counter = await (await servient.start()).produce({ title: "counter", properties: { count: { type: "integer" } } });
await counter.expose();

const lights = ["Porch", "Shed"].map((place) => {
  const light = new webthing.Thing(`urn:dev:${place}`, `${place} light`, ["Light"], "A light");
  light.addProperty(new webthing.Property(light, "on", new webthing.Value(true), { type: "boolean" }));
  return light;
});
// Its start() would announce it by multicast and listen on every address.
const server = new webthing.WebThingServer(new webthing.MultipleThings(lights, "Lights"), webThingsPort);
server.server.listen(webThingsPort, "127.0.0.1", () => console.log("ready"));
