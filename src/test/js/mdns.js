// In a network namespace: starts the directory, finds it by multicast DNS, and has it harvest a Thing that then moves to
// another address, and a node-wot Thing that speaks CoAP.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { setTimeout as sleep } from "node:timers/promises";
import coap from "@node-wot/binding-coap";
import multicastDns from "multicast-dns";

const [executable, folder, ...more] = process.argv.slice(2);
const [ADDRESS, LATER_ADDRESS] = ["192.0.2.1", "192.0.2.2"];
const flags = ["--host", ADDRESS, "--allow-anonymous", "--data-dir", folder, "--coap-port", "5683", "--dns-sd", "--dns-sd-browse"];
const env = { ...process.env, WOTDIR_OUTBOUND_ALLOW: "192.0.2.0/24" };
const directory = spawn(executable, ["serve", ...flags, ...more], { env, stdio: "inherit" });
const read = (path) => fetch(`http://${ADDRESS}:8080${path}`).then((answer) => answer.json(), () => []);

const { Servient } = createRequire(import.meta.resolve("@node-wot/binding-coap"))("@node-wot/core");
const servient = new Servient();
servient.addServer(new coap.CoapServer({ port: 5690 }));
const properties = Object.fromEntries([..."abcdefgh"].map((name) => [name, { type: "number" }])); // several blocks
await (await (await servient.start()).produce({ title: "sensor", properties })).expose();

const td = {
  "@context": "https://www.w3.org/2022/wot/td/v1.1",
  title: "Lamp",
  securityDefinitions: { open: { scheme: "nosec" } },
  security: "open",
  properties: { on: { forms: [{ href: "on" }] } },
};
const lampAt = (address) => createServer((request, response) => response.end(request.url === "/td" ? JSON.stringify(td) : "")).listen(9000, address);
let lampAddress = ADDRESS;
const lampRecords = () => [
  { name: "_wot._tcp.local", type: "PTR", ttl: 120, data: "lamp._wot._tcp.local" },
  { name: "lamp._wot._tcp.local", type: "SRV", ttl: 120, flush: true, data: { port: 9000, target: "lamp.local" } },
  { name: "lamp._wot._tcp.local", type: "TXT", ttl: 120, flush: true, data: ["td=/td", "type=Thing"] },
  { name: "lamp.local", type: "A", ttl: 120, flush: true, data: lampAddress },
];

// As node-wot sends them, but for their TTL: its own have 0, which withdraws a record.
const sensorRecords = [
  { name: "_wot._udp.local", type: "PTR", ttl: 120, data: "sensor._wot._udp.local" },
  { name: "sensor._wot._udp.local", type: "SRV", ttl: 120, data: { port: 5690, target: ADDRESS } },
  { name: "sensor._wot._udp.local", type: "TXT", ttl: 120, data: ["td=sensor"] },
];

const mdns = multicastDns({ interface: ADDRESS, bind: "0.0.0.0" });
const heard = [];
mdns.on("response", ({ answers, additionals }) => heard.push(...answers, ...additionals));
const record = (name, type) => heard.findLast((each) => each.name === name && each.type === type)?.data;

async function until(find) {
  for (let second = 0; second < 60 && directory.exitCode === null; second++) {
    mdns.respond([...lampRecords(), ...sensorRecords]);
    const found = await find();
    if (found) return found;
    await sleep(1000);
  }
  directory.kill();
  throw new Error(`Not found: ${find}`);
}

function announcement(subtype) {
  const instance = record(subtype, "PTR");
  mdns.query(instance ? ["SRV", "TXT"].map((type) => ({ name: instance, type })) : [{ name: subtype, type: "PTR" }]);
  const [service, text] = [record(instance, "SRV"), record(instance, "TXT")];
  return service && text && `${record(service.target, "A") ?? service.target}:${service.port} ${text.map(String).sort().join(" ")}`;
}

const thing = async (title) => (await read("/things")).find((each) => each.title === title);
const first = lampAt(ADDRESS);
for (const protocol of ["tcp", "udp"]) console.log(protocol, await until(() => announcement(`_directory._sub._wot._${protocol}.local`)));
console.log("harvested", (await until(() => thing("sensor"))).properties.h.forms[0].href);
const before = await until(() => thing("Lamp"));

first.close();
lampAt((lampAddress = LATER_ADDRESS));
const after = await until(async () => (await read("/things")).find((each) => each.base?.includes(LATER_ADDRESS)));
console.log(`moved to ${after.base} with ${before.id === after.id ? "the same" : "another"} id`);
console.log((await read("/sources")).map((source) => `${source.service} at ${source.url}`).sort().join("\n"));
if (directory.kill()) await once(directory, "exit");
process.exit(0);
