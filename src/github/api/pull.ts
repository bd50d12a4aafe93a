import { z } from "zod";
import type { Api } from "./api.js";
import { Gone } from "./errors.js";

const pullSchema = z.object({
  state: z.string(),
  draft: z.boolean().nullish(),
  changed_files: z.number().nullish(),
  head: z.object({ sha: z.string() }),
  base: z.object({ sha: z.string(), ref: z.string(), repo: z.object({ html_url: z.string().optional() }).nullish() }),
});

export type Pull = z.infer<typeof pullSchema> & { number: number };

/** The pull request as it is now. */
export async function readPull(api: Api, number: number): Promise<Pull> {
  const pull = await api.find("/repos/{owner}/{repo}/pulls/{pull_number}", { pull_number: number }, pullSchema);
  if (!pull) throw new Gone("the pull request is not there, or our credentials may not see it");
  if (pull.state !== "open") throw new Gone("the pull request is closed");
  return { ...pull, number };
}

/** A pull request's `base.sha` stays behind while its base branch moves on. */
export async function tipOfBase(api: Api, { base }: Pull): Promise<string> {
  const schema = z.object({ commit: z.object({ sha: z.string() }) });
  const branch = await api.find("/repos/{owner}/{repo}/branches/{branch}", { branch: base.ref }, schema);
  return branch?.commit.sha ?? base.sha;
}

/** The commit that the pull request's diff starts from. */
export async function mergeBase(api: Api, { base, head }: Pull): Promise<string> {
  const schema = z.object({ merge_base_commit: z.object({ sha: z.string() }) });
  const range = { base: base.sha, head: head.sha, per_page: 1 };
  const comparison = await api.find("/repos/{owner}/{repo}/compare/{base}...{head}", range, schema);
  return comparison?.merge_base_commit.sha ?? base.sha;
}
