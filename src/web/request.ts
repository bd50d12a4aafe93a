import type { IncomingMessage } from "node:http";
import { isIP, isIPv6 } from "node:net";

/** Undefined as soon as the body passes the limit. The rest is then discarded, so that the client can read our answer. */
export function readBody(request: IncomingMessage, maxBytes: number): Promise<Buffer | undefined> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    request.on("data", (chunk: Buffer) => {
      size += chunk.length;
      if (size <= maxBytes) chunks.push(chunk);
      else resolve(undefined);
    });
    request.on("end", () => {
      resolve(Buffer.concat(chunks));
    });
    request.on("error", reject);
  });
}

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
