import { expect, test } from "vitest";
import { goreview } from "./run.js";

test("a rule id gets its page, without Markdown's marks", async () => {
  const { stdout, code } = await goreview(["explain", "method-set"]);
  expect(code).toBe(0);
  expect(stdout).toMatch(/^method-set: .*\n\n[^]*\nThe mistake\n[^]*: https:\/\/go\.dev\//);
  expect(stdout).not.toMatch(/```|^#|\]\(http|<!--/m);
});

test("an error message may come as arguments or on standard input", async () => {
  const message = "./a.go:9:6: Bell does not implement Ringer (method Ring has pointer receiver)";
  const given = await goreview(["explain", ...message.split(" "), "--"]);
  expect(given.stdout).toMatch(/^method-set/);
  expect(await goreview(["explain"], { input: message })).toEqual(given);
});

test("it says when nothing matches, and lists the pages", async () => {
  expect(await goreview(["explain", "-zucchini", "xylophone"])).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/^No explanation matches[^]*\n {2}method-set /),
  });
});

test("an empty query gets usage help", async () => {
  expect(await goreview(["explain"])).toMatchObject({ code: 2, stderr: expect.stringContaining("Usage:") });
});
