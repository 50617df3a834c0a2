// A receiver that verifies deliveries with the Standard Webhooks library. The path says which secret to use.
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { Webhook } from "standardwebhooks";

const [prefixed, plain] = process.argv.slice(2);
const verifiers = {
  "/prefixed": new Webhook(prefixed),
  "/plain": new Webhook(new TextEncoder().encode(plain), { format: "raw" }),
};
const server = createServer(async (request, response) => {
  try {
    const event = verifiers[request.url].verify(await text(request), request.headers);
    console.log(`${request.url} verified ${event.type} ${event.data.title}`);
    response.writeHead(204).end();
  } catch {
    console.log(`${request.url} refused`);
    response.writeHead(401).end();
  }
}).listen(0, "127.0.0.1", () => console.log(`port ${server.address().port}`));
