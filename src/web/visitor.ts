import type { IncomingMessage } from "node:http";
import { isIP, isIPv6 } from "node:net";

/** Who is asking, for the rate limit. Only the entries that our own proxies added to `X-Forwarded-For` are believed. */
export function visitorOf(request: Pick<IncomingMessage, "headers" | "socket">, trustedProxies: number): string {
  const hops = String(request.headers["x-forwarded-for"] ?? "").split(",");
  // Some proxies add the port.
  const hop = hops
    .at(-trustedProxies)
    ?.trim()
    .replace(/^\[(.*)\](?::\d+)?$|^([\d.]+):\d+$/, "$1$2");
  const address = trustedProxies > 0 && hop && isIP(hop) ? hop : (request.socket.remoteAddress ?? "");
  const plain = address.replace(/^::ffff:(?=.*\.)|%.*/gi, "");
  return isIPv6(plain) ? networkOf(plain) : plain;
}

/** One household has a whole /64 of IPv6 addresses. */
function networkOf(address: string): string {
  const halves = new URL(`http://[${address}]`).hostname.slice(1, -1).split("::");
  const [head = [], tail = []] = halves.map((half) => half.split(":").filter(Boolean));
  const zeros = Array<string>(8 - head.length - tail.length).fill("0");
  return [...head, ...zeros, ...tail].slice(0, 4).join(":");
}
