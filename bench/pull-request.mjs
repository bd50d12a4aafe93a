// Times the review of a pull request of 300 Go files, against the fake GitHub: node bench/pull-request.mjs
// Each run has a new Redis and a new `goreview serve`, and is timed from the webhook to the end of the job.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { availableParallelism, loadavg, tmpdir } from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { deliver, pullEvent, startGitHub } from "../tests/support/github/fake.js";

const MAIN = path.join(import.meta.dirname, "../dist/src/cli/main.cjs");
const [PACKAGES, CHANGED, UNTOUCHED, RUNS] = [30, 10, 5, 3];
const LIMIT_SECONDS = 10;

const store = (name) => `
type ${name} struct {
	mu    sync.Mutex
	items map[string]int
	stats ${name}Stats
}

type ${name}Stats struct{ hits, misses int }

func (s *${name}Stats) miss() { s.misses++ }

func (s *${name}) Get(key string) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	value, ok := s.items[strings.ToLower(key)]
	if !ok {
		s.stats.miss()
		return 0, fmt.Errorf("no item %q", key)
	}
	s.stats.hits++
	return value, nil
}
`;

const warmer = (name) => `
func (s *${name}) Warm(keys []string) {
	var wg sync.WaitGroup
	for _, key := range keys {
		wg.Add(1)
		go func() {
			defer wg.Done()
			if _, err := s.Get(key); err != nil {
				fmt.Println(err)
			}
		}()
	}
	wg.Wait()
}
`;

const fileText = (pkg, file) =>
  `package p${pkg}\n\nimport (\n\t"fmt"\n\t"strings"\n\t"sync"\n)\n${["A", "B", "C"].map((kind) => store(`Store${file}${kind}`)).join("")}${warmer(`Store${file}A`)}`;

/** Every package gains one finding. Every third has an old one too, so it must also be analysed as it was. */
function pullRequest() {
  const [base, head] = [{ "go.mod": "module example.com/bench\n\ngo 1.22\n" }, {}];
  for (let pkg = 0; pkg < PACKAGES; pkg++) {
    for (let file = 0; file < CHANGED + UNTOUCHED; file++) {
      const name = `internal/p${pkg}/store${file}.go`;
      base[name] = fileText(pkg, file);
      if (pkg % 3 === 0 && file === CHANGED) base[name] = base[name].replace(/\*(\w+\) miss)/, "$1");
      if (file < CHANGED)
        head[name] = `${base[name]}\nfunc (s ${file > 0 ? "*" : ""}Store${file}AStats) reset() {\n\ts.hits = 0\n}\n`;
    }
  }
  return { base, head };
}

function start(program, args, options) {
  const child = spawn(program, args, { stdio: ["ignore", "pipe", "inherit"], ...options });
  const closed = once(child, "close");
  let output = "";
  child.stdout.on("data", (text) => (output += text));
  return {
    async printed(pattern) {
      while (!pattern.test(output)) {
        if (child.exitCode !== null) throw new Error(`${program} exited:\n${output}`);
        await sleep(10);
      }
      return pattern.exec(output);
    },
    stop: () => (child.kill("SIGKILL"), closed),
  };
}

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

async function run(latencyMs) {
  const [github, port, cwd] = [
    await startGitHub(),
    await freePort(),
    mkdtempSync(path.join(tmpdir(), "goreview-bench-")),
  ];
  github.latencyMs = latencyMs;
  const redis = start("redis-server", ["--port", String(port), "--bind", "127.0.0.1"], { cwd });
  let serve;
  try {
    await redis.printed(/Ready to accept/);
    serve = start(process.execPath, [MAIN, "serve"], {
      cwd,
      env: { ...github.appEnv, PORT: "0", REDIS_URL: `redis://127.0.0.1:${port}` },
    });
    const [, url] = await serve.printed(/goreview is ready at (http:[^"\s]+)/);
    await serve.printed(/"platform":"github".*"receiving"/);

    const { base, head } = pullRequest();
    const installed = { permissions: { checks: "write", contents: "write", pull_requests: "write" } };
    const repo = github.open(base, head, installed);
    const cpuSeconds = async () =>
      Number(/^process_cpu_seconds_total (.*)/m.exec(await (await fetch(`${url}/metrics`)).text())[1]);
    // The analysis threads are still loading when the server is ready. The page's first answer waits for one.
    await fetch(url, { method: "POST", body: new URLSearchParams({ code: "func main() {}" }) });

    async function timed(repo, action) {
      const cpuBefore = await cpuSeconds();
      const [event, started, requests] = [pullEvent(repo, action), performance.now(), github.requests];
      const { jobId } = await deliver(url, event);
      await serve.printed(new RegExp(`${jobId}.*"job (?:answered|failed)"`));
      const seconds = (performance.now() - started) / 1000;
      return { seconds, cpu: (await cpuSeconds()) - cpuBefore, calls: github.requests - requests };
    }
    const opened = await timed(repo, "opened");
    const mended = "internal/p0/store0.go";
    repo.push({ [mended]: head[mended].replace("(s Store0AStats) reset", "(s *Store0AStats) reset") });
    const pushed = await timed(repo, "synchronize");
    const isRight = repo.reviews.length === 1 && repo.comments.length === PACKAGES && repo.count("editComment") === 1;
    if (!isRight || repo.reviews[0].body.includes("Notes"))
      throw new Error(`unexpected review: ${repo.reviews[0]?.body}`);
    // Nothing is remembered across repositories, so this differs from the first only in V8 having compiled the analyser.
    const another = await timed(github.open(base, head, installed), "opened");
    if (github.limits.breaches.length > 0) throw new Error("a rate limit of GitHub's was passed");
    return { opened, pushed, another };
  } finally {
    await Promise.all([serve?.stop(), redis.stop()]);
    github.close();
    rmSync(cwd, { recursive: true });
  }
}

const { base, head } = pullRequest();
const lines = Object.values({ ...base, ...head })
  .join("")
  .split("\n").length;
console.log(
  `${Object.keys(head).length} changed files in ${PACKAGES} packages of ${CHANGED + UNTOUCHED} files; ${lines} lines in all`,
);
console.log(`${availableParallelism()} cores, Node ${process.version}, load ${loadavg()[0].toFixed(1)} at the start`);

for (const latencyMs of [0, 50]) {
  const runs = [];
  while (runs.length < RUNS) runs.push(await run(latencyMs));
  for (const event of ["opened", "pushed", "another"]) {
    const seconds = runs.map((one) => one[event].seconds).sort((a, b) => a - b);
    const median = seconds[RUNS >> 1];
    const cpu = runs.map((one) => one[event].cpu).sort((a, b) => a - b)[RUNS >> 1];
    const all = seconds.map((one) => one.toFixed(1)).join(", ");
    console.log(
      `${event}, ${latencyMs} ms a request: median ${median.toFixed(1)} s (${all}), ${cpu.toFixed(1)} s of CPU, ${runs[0][event].calls} API calls`,
    );
    if (latencyMs === 0 && median >= LIMIT_SECONDS) process.exitCode = 1;
  }
}
console.log(
  `load ${loadavg()[0].toFixed(1)} at the end; with no latency, ${process.exitCode ? "not all" : "all"} took under ${LIMIT_SECONDS} s`,
);
