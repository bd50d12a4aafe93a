import { setImmediate as settle } from "node:timers/promises";
import { expect, test } from "vitest";
import { Turns } from "../../jobs/turns.js";

test("serves waiting groups in rotation", async () => {
  const turns = new Turns(1, 1);
  const order = [];
  await Promise.all(
    [..."aaaabbc"].map(async (group) => {
      await turns.take(group);
      order.push(group);
      turns.giveBack(group);
    }),
  );
  expect(order.join("")).toBe("aabcaba");
});

test("keeps a place free of a group that has its share", async () => {
  const turns = new Turns(3, 2);
  const admitted = [];
  for (const group of "aaab") void turns.take(group).then(() => admitted.push(group));
  await settle();
  expect(admitted).toEqual(["a", "a", "b"]);
});

test("one who runs out of patience takes no place later", async () => {
  const turns = new Turns(1, 1);
  await turns.take("a");
  expect(await turns.take("a", 1)).toBe(false);
  turns.giveBack("a");
  expect(await turns.take("b", 1)).toBe(true);
});
