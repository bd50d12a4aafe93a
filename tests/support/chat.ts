import { Queue } from "bullmq";
import { Redis } from "ioredis";
import { waitFor } from "./wait.js";

export const CLEAN_PASTE = `type Tally struct{ n int }

func (t *Tally) Add() { t.n++ }
`;

/** Has one `lost-write` for each method, the first on line 4. */
export const lostWrites = (count) =>
  `type Tally struct{ n int }\n${Array.from({ length: count }, (_, n) => `\nfunc (t Tally) Add${n}() {\n\tt.n += ${n + 1}\n}\n`).join("")}`;

export const fenced = (code) => `\`\`\`\n${code}\`\`\``;

/** How many jobs have come to an end, one way or another. */
const ended = (serve) => serve.logs().filter(({ msg }) => /^job (answered|failed|replaced)/.test(msg)).length;

/** Waits until every job that was queued has ended, after which nothing more can be posted. */
export const settled = (serve) =>
  waitFor(async () => {
    const platforms = ["slack", "discord"];
    const counts = platforms.map((name) => serve.metric(`goreview_requests_total{platform="${name}",status="queued"}`));
    return ended(serve) >= (await Promise.all(counts)).reduce((sum, count) => sum + count);
  }, "the jobs to end");

/** Stores a job as an earlier release did. */
export async function addStoredJob(redisUrl, platform, payload) {
  const connection = new Redis(redisUrl);
  const queue = new Queue(platform, { connection, prefix: "goreview" });
  await queue.add(platform, { v: 1, payload, workspace: "stored" }, { jobId: `${platform}-${payload.length}` });
  await queue.close();
  connection.disconnect();
}
