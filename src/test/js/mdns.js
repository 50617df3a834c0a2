// In a network namespace: starts the directory, finds it by multicast DNS, and announces a Thing for it to harvest.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import multicastDns from "multicast-dns";

const [executable, folder] = process.argv.slice(2);
const ADDRESS = "192.0.2.1";
const flags = ["--host", ADDRESS, "--allow-anonymous", "--data-dir", folder, "--dns-sd", "--dns-sd-browse"];
const env = { ...process.env, WOTDIR_OUTBOUND_ALLOW: `${ADDRESS}:9000` };
const directory = spawn(executable, ["serve", ...flags], { env, stdio: "inherit" });

const td = {
  "@context": "https://www.w3.org/2022/wot/td/v1.1",
  id: "urn:mdns:lamp",
  title: "Lamp",
  securityDefinitions: { open: { scheme: "nosec" } },
  security: "open",
};
createServer((request, response) => response.end(request.url === "/td" ? JSON.stringify(td) : "")).listen(9000, ADDRESS);
const lamp = [
  { name: "_wot._tcp.local", type: "PTR", ttl: 120, data: "lamp._wot._tcp.local" },
  { name: "lamp._wot._tcp.local", type: "SRV", ttl: 120, data: { port: 9000, target: "lamp.local" } },
  { name: "lamp._wot._tcp.local", type: "TXT", ttl: 120, data: ["td=/td", "type=Thing"] },
  { name: "lamp.local", type: "A", ttl: 120, data: ADDRESS },
];

const SUBTYPE = "_directory._sub._wot._tcp.local";
const mdns = multicastDns({ interface: ADDRESS, bind: "0.0.0.0" });
const heard = [];
mdns.on("response", ({ answers, additionals }) => heard.push(...answers, ...additionals));
const record = (name, type) => heard.find((each) => each.name === name && each.type === type)?.data;

let harvested = false;
let [service, text] = [];
for (let second = 0; second < 120 && !(harvested && service && text) && directory.exitCode === null; second++) {
  const instance = record(SUBTYPE, "PTR");
  mdns.query(instance ? ["SRV", "TXT"].map((type) => ({ name: instance, type })) : [{ name: SUBTYPE, type: "PTR" }]);
  mdns.respond(lamp);
  await sleep(1000);
  [service, text] = [record(instance, "SRV"), record(instance, "TXT")];
  harvested = await fetch(`http://${ADDRESS}:8080/things/${td.id}`).then((answer) => answer.ok, () => false);
}
console.log(`port ${service?.port} ${text?.map(String).sort().join(" ")}`);
console.log(harvested ? `harvested ${td.id}` : "nothing harvested");
if (directory.kill()) await once(directory, "exit");
process.exit(0);
