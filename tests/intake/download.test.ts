import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { download } from "../../src/intake/download.js";
import { playgroundIds, withPlayground } from "../../src/intake/playground.js";
import { reviewPaste } from "../../src/intake/review-paste.js";
import { fakeHost, redirectTo } from "./fake-host.js";
import { TILL } from "./samples.js";

describe("download", () => {
  const from = ({ origin }, path, options = {}) =>
    download(origin + path, { origins: [origin], maxBytes: 1000, ...options });

  test("follows a redirect within the allowed origins, and keeps the token at the first", async () => {
    const second = await fakeHost({ "/c": "hello" });
    const first = await fakeHost({ "/a": redirectTo("/b"), "/b": redirectTo(`${second.origin}/c`) });
    const { bytes } = await from(first, "/a", {
      origins: [first.origin, second.origin],
      headers: { authorization: "secret" },
    });
    expect(Buffer.from(bytes).toString()).toBe("hello");
    expect([...first.requests, ...second.requests].map(({ headers }) => headers.authorization)).toEqual([
      "secret",
      "secret",
      undefined,
    ]);
  });

  test("never contacts another origin", async () => {
    const other = await fakeHost({});
    const host = await fakeHost({ "/away": redirectTo(other.origin) });
    const disguised = `${host.origin}@${other.origin.slice("http://".length)}/`;
    for (const url of [`${host.origin}/away`, other.origin, disguised, "data:,x", "not an address"]) {
      await expect(download(url, { origins: [host.origin], maxBytes: 10 })).rejects.toMatchObject({ reason: "origin" });
    }
    expect(other.requests).toEqual([]);
  });

  test.each([
    ["size", (response) => response.write("x".repeat(2000))],
    ["size", (response) => response.writeHead(200, { "content-encoding": "gzip" }).end(gzipSync("x".repeat(100_000)))],
    ["status", (response) => response.writeHead(503).end()],
    ["status", redirectTo("/file")],
    ["network", (response) => response.destroy()],
  ])("fails with the reason %s", async (reason, route) => {
    await expect(from(await fakeHost({ "/file": route }), "/file")).rejects.toMatchObject({ reason });
  });

  test("gives up on a body that never ends", async () => {
    const host = await fakeHost({ "/file": (response) => response.write("x") });
    await expect(from(host, "/file", { timeoutMs: 50 })).rejects.toMatchObject({ reason: "time" });
  });

  test("stops when its caller does", async () => {
    const caller = new AbortController();
    const host = await fakeHost({ "/file": () => caller.abort(new Error("shutting down")) });
    await expect(from(host, "/file", { signal: caller.signal })).rejects.toThrow("shutting down");
  });
});

describe("Playground links", () => {
  test.each([
    ["see https://go.dev/play/p/aB3_-xYz012.", ["aB3_-xYz012"]],
    ["<https://go.dev/play/p/aB3_-xYz012?v=gotip|go.dev/play/p/aB3_-xYz012>", ["aB3_-xYz012"]],
    ["[old](http://play.golang.org/p/0123456789.go) go.dev/play/p/abcdefghijk#x", ["0123456789", "abcdefghijk"]],
    ["https://notgo.dev/play/p/abcdefghijk https://example.com/go.dev/play/p/abcdefghijk", []],
    ['// from https://go.dev/play/p/abcdefghijk\nget("https://go.dev/play/p/abcdefghijk")', []],
  ])("in %j", (text, ids) => {
    expect(playgroundIds(text)).toEqual(ids);
  });

  test("each is reviewed on its own, and a dead one is noted", async () => {
    const { origin } = await fakeHost({
      "/play/p/first-link1.go": TILL,
      "/play/p/second-link.go": TILL,
      "/play/p/login-page1.go": (response) => response.writeHead(200, { "content-type": "text/html" }).end("<html>"),
    });
    const text = ["first-link1", "second-link", "gone-gone-1", "login-page1"]
      .map((id) => `https://go.dev/play/p/${id}`)
      .join(" ");
    const { findings, notes } = reviewPaste(await withPlayground({ name: "message", text }, { url: origin }));
    expect(findings.map(({ file }) => file)).toEqual(["first-link1/prog.go", "second-link/prog.go"]);
    expect(notes).toMatchObject([
      { message: expect.stringContaining("no snippet with that id"), incomplete: true },
      { message: expect.stringContaining("a web page"), incomplete: true },
    ]);
  });

  test("only so many are fetched", async () => {
    const { origin, requests } = await fakeHost({});
    const text = Array.from({ length: 8 }, (_, at) => `go.dev/play/p/abcdefghij${at}`).join(" ");
    const { notes } = await withPlayground({ name: "message", text }, { url: origin });
    expect(requests).toHaveLength(5);
    expect(notes.at(-1).message).toContain("limit of 5");
  });
});
