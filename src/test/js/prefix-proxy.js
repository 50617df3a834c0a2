// A reverse proxy that serves a directory under /wot, with its WebSockets, and nothing else.
import { createServer, request as forward } from "node:http";
import { connect } from "node:net";

const [port, directoryPort] = process.argv.slice(2).map(Number);
const inner = ({ url }) => (url.startsWith("/wot/") ? url.slice("/wot".length) : undefined);

createServer((request, response) => {
  if (!inner(request)) return response.writeHead(404).end();
  const options = { host: "127.0.0.1", port: directoryPort, path: inner(request), method: request.method, headers: request.headers };
  const passed = forward(options, (answer) => answer.pipe(response.writeHead(answer.statusCode, answer.headers)));
  request.pipe(passed.on("error", () => response.destroy()));
})
  .on("upgrade", (request, socket) => {
    if (!inner(request)) return socket.destroy();
    const headers = Object.entries(request.headers).map(([name, value]) => `${name}: ${value}\r\n`);
    const directory = connect(directoryPort, "127.0.0.1").on("error", () => socket.destroy());
    directory.write(`GET ${inner(request)} HTTP/1.1\r\n${headers.join("")}\r\n`);
    socket.on("error", () => directory.destroy()).pipe(directory).pipe(socket);
  })
  .listen(port, "127.0.0.1", () => console.log("ready"));
