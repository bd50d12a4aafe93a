import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import path from "node:path";
import MarkdownIt from "markdown-it";
import { beforeAll, describe, expect, test } from "vitest";
import { startBot } from "../support/github/bot.js";
import { filler, goFile, lossy, SHOP } from "../support/github/go.js";
import { scratchFolder } from "../support/processes.js";
import { canUse } from "../support/tools.js";

const shapeOf = ({ body }) => /^`{3,}(suggestion|diff)$/m.exec(body)?.[1];

const ADDER = "type adder interface{ Add() }";

describe.runIf(canUse("redis-server")).concurrent("suggestions", () => {
  let bot;
  beforeAll(async () => void (bot = await startBot()));

  test.runIf(canUse("go"))("applying them all gives code that compiles and has no findings", async () => {
    const repo = await bot.reviewed(SHOP, {
      "a.go": goFile(lossy("Add"), ADDER, "var _ interface{ Drop() } = Cart{}", "func (c *Cart) Drop() { c.items-- }"),
      "b.go": goFile("func reset(carts []Cart) {\n\tfor _, c := range carts {\n\t\tc.items = 0\n\t}\n}"),
      "c.go": goFile('func charge(carts map[string]Cart) {\n\tcarts["```"].total++\n}'),
      "d.go": goFile("func (c Cart) empty() {\n\tc.items = 0\n}", "func start() {\n\tCart{}.empty()\n}"),
      "e.go": goFile(lossy("Windows")).replaceAll("\n", "\r\n"),
    });
    expect(repo.comments.map(shapeOf)).toEqual(Array(6).fill("suggestion"));

    const folder = scratchFolder();
    const files = repo.withSuggestions;
    for (const [name, text] of Object.entries(files)) writeFileSync(path.join(folder, name), text);
    const env = { ...process.env, GOFLAGS: "-mod=mod", GOPROXY: "off", GOTOOLCHAIN: "local" };
    expect(spawnSync("go", ["build", "./..."], { cwd: folder, env, encoding: "utf8" })).toMatchObject({
      status: 0,
      stderr: "",
    });

    await bot.push(repo, files);
    expect(repo.comments.map(({ body }) => body.slice(0, 9))).toEqual(Array(6).fill("**Fixed**"));
  });

  test.each([
    ["in places far apart", { "add.go": goFile(lossy("Add"), filler("pad"), ADDER, "var _ adder = Cart{}") }],
    ["in another file too", { "add.go": goFile(lossy("Add")), "box.go": goFile(ADDER, "var _ adder = Cart{}") }],
    [
      "that would break another system's build",
      { "add.go": goFile(lossy("Add")), "box_windows.go": goFile(ADDER, "var _ adder = Cart{}") },
    ],
  ])("a fix %s is shown as a diff", async (_, head) => {
    const repo = await bot.reviewed(SHOP, head);
    expect(repo.comments.map(shapeOf)).toEqual(["diff"]);
    expect(repo.comments[0]).toMatchObject({ line: 4, body: expect.stringContaining("+func (c *Cart) Add() {") });
  });

  test("a fix above the lines that the diff shows is a diff", async () => {
    const method = (last) => goFile(`func (c Cart) Add() {\n${"\tprintln(1)\n".repeat(5)}${last}}`);
    const repo = await bot.reviewed({ ...SHOP, "add.go": method("") }, { "add.go": method("\tc.items++\n") });
    expect(repo.comments.map((comment) => [comment.line, shapeOf(comment)])).toEqual([[9, "diff"]]);
  });

  test("two suggestions never cover one line", async () => {
    const uses = "func use(a, b adder) {}\n\nfunc both(c, d Cart) { use(c, d) }";
    const repo = await bot.reviewed(SHOP, { "add.go": goFile("func (c *Cart) Add() {}", ADDER, uses) });
    expect(repo.comments.map(shapeOf)).toEqual(["suggestion", "diff"]);
  });

  test("code and file names stay text", async () => {
    const name = "@team #12 `x` <img src=x> [a](b)\n# GH-3.go";
    const text = goFile(
      lossy("Add").replace("++", "++ // ```` @mona #1 <b>\u001b[31m"),
      lossy("Bump").replace("++", "++ // ``` @mona"),
    );
    const repo = await bot.reviewed(
      SHOP,
      { [name]: text, [`2${name}`]: goFile(lossy("Grow")) },
      { withoutPatch: [`2${name}`] },
    );
    expect(repo.comments.map(shapeOf)).toEqual(["diff", "suggestion"]);
    for (const { body } of [...repo.reviews, ...repo.comments]) {
      const outsideCode = new MarkdownIt({ html: true })
        .render(body)
        .replace(/<code[^]*?<\/code>|<a href="[^"]*">/g, "");
      expect(outsideCode).not.toMatch(/@\w|#\d|GH-\d|<img|<b>|<h1|`/);
      expect(body).not.toContain("\u001b");
    }
  });
});
