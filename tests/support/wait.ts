import { setTimeout as sleep } from "node:timers/promises";

/** Polls until the condition gives a truthy value, and returns that. A condition that throws counts as false. */
export async function waitFor(condition, what = String(condition), timeoutMs = 90_000) {
  const deadline = Date.now() + timeoutMs;
  for (let cause; ; await sleep(25)) {
    try {
      const value = await condition();
      if (value) return value;
    } catch (error) {
      cause = error;
    }
    if (Date.now() > deadline) throw new Error(`gave up waiting for ${what}`, { cause });
  }
}
