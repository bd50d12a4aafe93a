import { beforeAll, describe, expect, test } from "vitest";
import { startBot } from "../support/github/bot.js";
import { CART, filler, GO_MOD, goFile, lossy, sound } from "../support/github/go.js";
import { canUse } from "../support/tools.js";

const isFixed = ({ body }) => body.startsWith("**Fixed**");

const METHODS = goFile(
  CART,
  "func (c *Cart) fill(done chan bool) {\n\tc.items++\n\tdone <- true\n}",
  "func (c Cart) Total() int { return c.total }",
  "func (c *Cart) report() {\n\tprintln(c.Total())\n}",
);

const checkout = (call) =>
  goFile(`func Checkout() {\n\tc, done := &Cart{}, make(chan bool, 1)\n\t${call}\n\tc.report()\n\t<-done\n}`);

const CAPTURE = goFile("func Each(ids []int) {\n\tfor _, id := range ids {\n\t\tgo func() { println(id) }()\n\t}\n}");

/** Each level calls the next eight times, which is more work than the race analysis will do. */
const SPRAWL = goFile(
  "func Sprawl() {\n\tc := &Cart{}\n\tgo func() {}()\n\tlevel0(c)\n}",
  ...Array.from(
    { length: 12 },
    (_, n) => `func level${n}(c *Cart) {\n\tc.total++\n${`\tlevel${n + 1}(&Cart{})\n`.repeat(8)}}`,
  ),
  "func level12(c *Cart) {}",
);

describe.runIf(canUse("redis-server")).concurrent("races", () => {
  let bot;
  beforeAll(async () => void (bot = await startBot()));
  const base = { ...GO_MOD, "cart.go": METHODS, "checkout.go": checkout("c.fill(done)") };

  test("a new go statement that makes an old method race is reported on that statement", async () => {
    const repo = await bot.reviewed(base, { "checkout.go": checkout("go c.fill(done)") });
    expect(repo.comments).toMatchObject([{ path: "checkout.go", line: 5 }]);
    expect(repo.comments[0].body).toMatch(
      /^\*\*Warning\*\* at \[`cart.go:16`\].*`receiver-copy-race`[^]*go c.fill\(done\) \/\/ checkout.go:5/,
    );

    await bot.push(repo, { "cart.go": METHODS.replace("type Cart", `${filler("top")}\n\ntype Cart`) });
    expect(repo.comments.map(isFixed)).toEqual([false]);
    await bot.push(repo, { "checkout.go": base["checkout.go"] });
    expect(repo.comments.map(isFixed)).toEqual([true]);
  });

  test("a race that a removed line causes is reported", async () => {
    const repo = await bot.reviewed(
      { ...base, "checkout.go": checkout("go c.fill(done)\n\tdone <- <-done") },
      { "checkout.go": checkout("go c.fill(done)") },
    );
    expect(repo.reviews[0].body).toContain("**Warning** at [`cart.go:16`]");
  });

  test("each module has its own Go version", async () => {
    const old = { "old/go.mod": "module example.com/old\n\ngo 1.21\n" };
    const repo = await bot.reviewed({ ...GO_MOD, ...old }, { "each.go": CAPTURE, "old/deep/each.go": CAPTURE });
    expect(repo.comments).toMatchObject([{ path: "old/deep/each.go", body: expect.stringContaining("In Go 1.21") }]);
  });

  test("the old code is judged by the old go.mod", async () => {
    const repo = await bot.reviewed(
      { ...GO_MOD, "each.go": CAPTURE },
      { "go.mod": GO_MOD["go.mod"].replace("1.22", "1.21"), "other.go": goFile() },
    );
    expect(repo.reviews[0].body).toContain("`loop-capture`");
  });

  test("the race analysis's work limit keeps a race from being marked as fixed, but nothing else", async () => {
    const repo = await bot.reviewed(base, {
      "checkout.go": checkout("go c.fill(done)"),
      "add.go": goFile(lossy("Add")),
    });
    await bot.push(repo, { "checkout.go": base["checkout.go"], "add.go": goFile(sound("Add")), "sprawl.go": SPRAWL });
    expect(repo.comments.map((comment) => [comment.path, isFixed(comment)])).toEqual([
      ["add.go", true],
      ["checkout.go", false],
    ]);
    expect(repo.reviews).toHaveLength(1);
    await bot.say(repo, "/goreview");
    expect(repo.reviews[1].body).toContain("`sprawl.go`: the race analysis reached its work limit");
  });
});
