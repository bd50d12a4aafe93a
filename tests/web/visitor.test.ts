import { expect, test } from "vitest";
import { visitorOf } from "../../src/web/visitor.js";

test.each([
  ["no proxy is trusted", "127.0.0.1", "192.0.2.1", 0, "127.0.0.1"],
  ["the visitor adds an entry", "127.0.0.1", "192.0.2.9, 192.0.2.1", 1, "192.0.2.1"],
  ["there are two proxies", "127.0.0.1", "192.0.2.9, 192.0.2.1, 192.0.2.2", 2, "192.0.2.1"],
  ["the proxy adds a port", "127.0.0.1", "192.0.2.1:4711", 1, "192.0.2.1"],
  ["the header is missing", "127.0.0.1", undefined, 1, "127.0.0.1"],
  ["the header is no address", "127.0.0.1", "unknown", 1, "127.0.0.1"],
  ["IPv4 arrives over IPv6", "::ffff:192.0.2.1", undefined, 0, "192.0.2.1"],
  ["the address is IPv6", "2001:DB8::5:6:7:8:9", undefined, 0, "2001:db8:0:5"],
  ["IPv6 has a port", "::1", "[2001:db8:1:2::1]:4711", 1, "2001:db8:1:2"],
  ["IPv6 has a zone", "fe80::1%eth0", undefined, 0, "fe80:0:0:0"],
])("knows the visitor when %s", (_, remoteAddress, forwarded, proxies, visitor) => {
  expect(visitorOf({ socket: { remoteAddress }, headers: { "x-forwarded-for": forwarded } }, proxies)).toBe(visitor);
});
