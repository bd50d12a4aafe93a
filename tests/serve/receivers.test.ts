import { pino } from "pino";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { MINUTE, SECOND } from "../../jobs/limits.js";
import { Metrics } from "../../jobs/metrics.js";
import { Receivers } from "../../src/cli/receivers.js";

let receivers, connections;

beforeEach(async () => {
  vi.useFakeTimers();
  connections = [];
  const queue = { metrics: new Metrics(), receiver: () => ({ log: pino({ enabled: false }) }) };
  receivers = new Receivers(queue, { mount() {} });
  await receivers.start("chat", {
    async receive() {
      const connection = { isUp: true, stops: 0 };
      connections.push(connection);
      return { isConnected: () => connection.isUp, stop: async () => void connection.stops++ };
    },
  });
});
afterEach(() => vi.useRealTimers());

async function stateAfter(isUp, ms) {
  connections[0].isUp = isUp;
  await vi.advanceTimersByTimeAsync(ms);
  return receivers.states.get("chat");
}

test("a connection that comes back by itself is left alone, however often it goes", async () => {
  for (let time = 0; time < 3; time++) {
    expect(await stateAfter(false, MINUTE)).toBe(false);
    expect(await stateAfter(true, SECOND)).toBe(true);
  }
  expect(connections).toMatchObject([{ stops: 0 }]);
});

test("one that stays away is closed and made anew, and only the new one is closed at the end", async () => {
  expect(await stateAfter(false, 10 * MINUTE)).toBe(true);
  expect(connections).toMatchObject([{ stops: 1 }, { stops: 0 }]);
  await receivers.stop();
  expect(connections).toMatchObject([{ stops: 1 }, { stops: 1 }]);
});

test("none is made anew after the stop", async () => {
  await receivers.stop();
  await stateAfter(false, 10 * MINUTE);
  expect(connections).toHaveLength(1);
});
