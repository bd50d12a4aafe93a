// Each scenario gets a fresh service, and yields the rows of its table. Times are in milliseconds.
import { setTimeout as sleep } from "node:timers/promises";
import { atOnce, atRate, inTurn, summaryOf } from "./drive.mjs";

const megabytes = (bytes) => Math.round(bytes / 1e6);

const warmUp = (bench) => inTurn(bench, 1000, 8);

async function cpuSeconds({ processes, redisCpuSeconds }) {
  const own = await Promise.all(processes.map(async ({ name, usage }) => [name, (await usage()).cpuSeconds]));
  return [...own, ...(redisCpuSeconds ? [["Redis", redisCpuSeconds()]] : [])];
}

/** The first minute has no warm-up, as after a deployment. */
async function* steady(bench) {
  for (const minute of ["first", "second"]) {
    const before = await cpuSeconds(bench.service);
    const summary = summaryOf(await atRate(bench, 50, 60));
    const costs = (await cpuSeconds(bench.service)).map(([name, seconds], at) => [
      `${name} CPU a job`,
      (((seconds - before[at][1]) * 1000) / summary.sent).toFixed(1),
    ]);
    yield { minute, ...summary, ...Object.fromEntries(costs) };
  }
}

async function* burst(bench) {
  await warmUp(bench);
  const commands = await atOnce(bench, 5000);
  const lastReply = Math.max(...commands.map(({ at, replyMs = 0 }) => at + replyMs));
  const since = (time) => Math.round(time - commands[0].at);
  yield { ...summaryOf(commands), "all sent": since(commands.at(-1).at), "all answered": since(lastReply) };
}

/** Raises the rate until the service falls behind. It is prompt with an `ack p99` under 100 and a `reply p95` under 250. */
async function* rate(bench) {
  await warmUp(bench);
  for (let perSecond = 50, keepsUp = true; keepsUp; perSecond += 25) {
    const summary = summaryOf(await atRate(bench, perSecond, 20));
    keepsUp = summary.refused + summary.lost + summary.unreviewed === 0 && summary["reply p95"] < 1000;
    const isPrompt = keepsUp && summary["ack p99"] < 100 && summary["reply p95"] < 250;
    yield { "a second": perSecond, ...summary, verdict: isPrompt ? "prompt" : keepsUp ? "keeps up" : "behind" };
  }
}

async function* memory(bench) {
  const { processes, storedBytes } = bench.service;
  const start = performance.now();
  for (let jobs = 5000; jobs <= 50_000; jobs += 5000) {
    const { refused, lost, twice, unreviewed } = summaryOf(await inTurn(bench, 5000, 16));
    const row = { jobs, seconds: Math.round((performance.now() - start) / 1000), refused, lost, twice, unreviewed };
    for (const { name, usage } of processes) row[`${name} MB`] = megabytes((await usage()).residentBytes);
    yield { ...row, "stored MB": megabytes(storedBytes()) };
  }
}

/** Kills one of two workers while both are posting replies. One workspace gets 24 places in each, so both have some. */
async function* crash({ slack, service }) {
  const held = new Set();
  let letGo;
  const going = new Promise((resolve) => (letGo = resolve));
  slack.holds = (command) => held.add(command) && going;
  const commands = Array.from({ length: 40 }, () => slack.send(service.url));
  while (held.size < commands.length) await sleep(50);
  const killedAt = performance.now();
  await service.processes[1].kill();
  await sleep(100);
  letGo();
  await slack.settle(commands);
  const rerun = commands.filter(({ at, replyMs }) => at + replyMs > killedAt + 1000);
  const { sent, refused, lost, twice } = summaryOf(commands);
  const last = Math.max(...rerun.map(({ at, replyMs }) => at + replyMs));
  yield { sent, refused, lost, twice, "run again": rerun.length, "all answered": Math.round(last - killedAt) };
}

const lines = (count, line) => Array.from({ length: count }, (_, n) => line(n)).join("\n");

const PAST_LIMITS = {
  "50,000 nested parentheses": `var x = ${"(".repeat(50_000)}1${")".repeat(50_000)}`,
  "1 MB": "x := 1\n".repeat(140_000),
  "25 MB": "x := 1\n".repeat(3_600_000),
  "500 files": lines(500, (n) => `-- f${n}.go --\npackage p\nvar v${n} int`),
  "8,000 goroutines": `func main() {\n\tn := 0\n${lines(8000, () => "\tgo func() { n++ }()")}\n}`,
};

const limitIn = (answer) =>
  /limit of [\d.,]+( (bytes|characters|levels|seconds|MB))?/.exec(answer)?.[0] ?? "NO LIMIT NAMED";

async function* limits({ slack, service }) {
  for (const [input, text] of Object.entries(PAST_LIMITS)) {
    let reply;
    const command = slack.send(service.url, { text, onReply: (body) => (reply = body) });
    await slack.settle([command]);
    const ms = Math.round(command.replyMs ?? command.ackMs);
    yield { input, way: "command", ms, answer: limitIn(reply ?? command.refusal) };

    const body = new URLSearchParams({ code: text }).toString();
    const start = performance.now();
    const headers = { "content-type": "application/x-www-form-urlencoded" };
    const page = await (await fetch(service.url, { method: "POST", body, headers })).text();
    yield { input, way: "page", ms: Math.round(performance.now() - start), answer: limitIn(page) };
  }
}

const SMALL_HEAP = { NODE_OPTIONS: "--max-old-space-size=256" };

export const SCENARIOS = {
  steady: { run: steady, workers: 1, about: "50 commands a second, on Redis" },
  burst: { run: burst, workers: 1, about: "5,000 commands at once, on Redis" },
  "rate-1": { run: rate, workers: 1, about: "the highest steady rate with one worker" },
  "rate-2": { run: rate, workers: 2, about: "the highest steady rate with two workers" },
  memory: { run: memory, workers: 1, about: "memory over 50,000 jobs, on Redis" },
  crash: { run: crash, workers: 2, about: "kill -9 of a worker in mid-job" },
  limits: { run: limits, workers: 1, env: SMALL_HEAP, about: "input past a limit, on a 256 MB heap" },
  "embedded-steady": { run: steady, about: "50 commands a second, on the embedded queue" },
  "embedded-burst": { run: burst, about: "5,000 commands at once, on the embedded queue" },
  "embedded-rate": { run: rate, about: "the highest steady rate on the embedded queue" },
  "embedded-memory": { run: memory, about: "memory over 50,000 jobs, on the embedded queue" },
  "embedded-limits": { run: limits, env: SMALL_HEAP, about: "input past a limit, on the embedded queue" },
};
