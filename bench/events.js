import { once } from "node:events";
import { connect } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";

const ROUNDS = 30;
const WARM_UP = 10;

/**
 * The time from sending a write until each subscriber has its event. Subscribers are on the last replica.
 *
 * @param {string[]} urls
 * @param {number} subscribers
 */
export async function eventLatency(urls, subscribers) {
  const { hostname, port, host, pathname } = new URL(`${urls.at(-1)}/events`);
  /** @type {number[]} */
  let times = [];
  let sent = 0;
  const sockets = [];
  while (sockets.length < subscribers) {
    const socket = connect(Number(port || 80), hostname);
    socket.write(`GET ${pathname} HTTP/1.1\r\nHost: ${host}\r\nAccept: text/event-stream\r\n\r\n`);
    sockets.push(socket.on("data", (chunk) => chunk.includes("urn:bench:0") && times.push(performance.now() - sent)));
    await once(socket, "data", { signal: AbortSignal.timeout(5000) });
  }
  /** @type {number[][]} */
  const rounds = [];
  while (rounds.length < ROUNDS) {
    times = [];
    sent = performance.now();
    const headers = { "Content-Type": "application/merge-patch+json" };
    await fetch(`${urls[0]}/things/urn:bench:0`, { method: "PATCH", headers, body: JSON.stringify({ sent }) });
    do await sleep(50);
    while (times.length < subscribers && performance.now() < sent + 5000);
    rounds.push(times);
  }
  sockets.forEach((socket) => socket.destroy());
  const all = rounds.slice(WARM_UP).flat().sort((a, b) => a - b);
  /** @param {number} share */
  const at = (share) => all[Math.floor(all.length * share)]?.toFixed(1);
  const missed = (ROUNDS - WARM_UP) * subscribers - all.length;
  return `${subscribers} subscribers, median ${at(0.5)} ms, p99 ${at(0.99)} ms, ${missed} missed`;
}
