import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { escapeLine } from "../present/text.js";
import type { CheckOptions } from "./check/options.js";
import { CliError } from "./common/cli-error.js";
import { VERSION } from "./common/version.js";
import type { Role } from "./service.js";
import { tuneForCheck } from "./tune-v8.js";

const COULD_NOT_RUN = 2;

const program = new Command("goreview")
  .description("Finds receiver mistakes, data races, deadlocks and goroutine leaks in Go, and explains them.")
  .version(VERSION)
  .configureOutput({
    outputError: (text) => {
      complain(withAdvice(text.replace(/^error: /, "").trim()));
    },
  })
  .exitOverride();

// Each action imports its own code, so that no command waits for another's libraries to load.
program
  .command("check")
  .description("review Go files, folders or standard input")
  .argument(
    "[paths...]",
    "files, folders, dir/... or import paths; - is standard input (default: ./... on a terminal, else -)",
  )
  .option("--paste", "read each file as one chat message, with its prose and fences")
  .option("--hints", "show hints as well as errors and warnings")
  .option("--enable <ids>", "turn on these rules, be they hints or disabled by the settings", listed)
  .option("--disable <ids>", "turn off these rules", listed)
  .option("--tags <tags>", "build tags to take as set", listed)
  .option("--stdin-filename <path>", "review standard input as this file, with the rest of its package")
  .option("--go <version>", "the Go version, such as 1.21 (default: from the nearest go.mod)", goVersion)
  .addOption(
    new Option("--format <format>", "how to print the review")
      .choices(["text", "line", "json", "sarif", "github"])
      .default("text"),
  )
  .option("--new-from-rev <revision>", "report only what has come since a Git revision, such as main or HEAD")
  .option("--fix", "apply the fixes that are certain, and report what is left")
  .option("--diff", "print those fixes as a patch for git apply, and change nothing")
  .option("--possible", "with --fix or --diff, take the possible fixes too, such as those for races")
  .addHelpText("after", "\nExit code: 0 clean, 1 errors or warnings, 2 could not run.")
  .action(async (paths: string[], options: CheckOptions) => {
    tuneForCheck();
    const { check } = await import("./check/check.js");
    process.exitCode = await check(paths, options);
    // Once all is written, this spares V8 the taking apart of its heap.
    process.once("beforeExit", () => process.exit());
  });

program
  .command("rules")
  .description("list the rules")
  .addOption(new Option("--format <format>", "how to print them").choices(["text", "json"]).default("text"))
  .action(async (options: { format: "text" | "json" }) => {
    const { listRules } = await import("./rules.js");
    listRules(options);
  });

program
  .command("explain")
  .description("print the explanation for a rule, a question or an error message")
  .argument("[query...]", "a rule id, a question or an error message; none for standard input")
  // A pasted message may hold words such as `-race`.
  .allowUnknownOption()
  .action(async (words: string[]) => {
    const { explain } = await import("./explain.js");
    process.exitCode = await explain(words);
  });

program
  .command("serve")
  .description("run the page, the bots and the workers; settings come from the environment or .env")
  .addOption(
    new Option("--role <role>", "a receiver takes requests and a worker answers them")
      .choices(["all", "receiver", "worker"])
      .default("all"),
  )
  .action(async (options: { role: Role }) => {
    const { serve } = await import("./serve.js");
    await serve(options);
  });

const jobs = program.command("jobs").description("list and retry the service's failed jobs");

jobs
  .command("list", { isDefault: true })
  .description("list the failed jobs, newest first")
  .addOption(new Option("--format <format>", "how to print them").choices(["text", "json"]).default("text"))
  .action(async (options: { format: "text" | "json" }) => {
    const { listJobs } = await import("./jobs.js");
    await listJobs(options);
  });

jobs
  .command("retry")
  .description("queue failed jobs again")
  .argument("[ids...]", "ids from the list or the log")
  .option("--all", "retry every failed job")
  .action(async (ids: string[], options: { all?: boolean }) => {
    const { retryJobs } = await import("./jobs.js");
    await retryJobs(ids, options);
  });

program
  .command("doctor")
  .description("check the settings, the queue and each platform's credentials")
  .addHelpText("after", "\nExit code: 0 nothing failed, 1 a check failed.")
  .action(async () => {
    const { doctor } = await import("./doctor.js");
    const code = await doctor();
    // A check that timed out may still hold a connection open.
    process.stdout.write("", () => process.exit(code));
  });

program
  .command("discord")
  .description("set up the Discord bot")
  .command("register")
  .description("register the bot's commands with Discord, and print its invite link")
  .option("--guild <id>", "register them for this server alone")
  .action(async (options: { guild?: string }) => {
    const { registerDiscord } = await import("./discord.js");
    await registerDiscord(options);
  });

const setup = program.command("setup").description("create the app on a platform");

setup
  .command("github")
  .description("register a GitHub App through your browser, and add its credentials to .env")
  .requiredOption("--url <address>", "where GitHub reaches goreview, such as https://goreview.example.com")
  .option("--org <name>", "the organisation that owns the App (default: your own account)")
  .option("--resolve-threads", "ask for write access to Contents, without which GitHub lets no App resolve a thread")
  .option("--port <number>", "the port of the page on loopback; 0 takes any free one", "0")
  .action(async (options: { url: string; org?: string; resolveThreads?: boolean; port: string }) => {
    const { setUpGitHub } = await import("./setup-github.js");
    await setUpGitHub(options);
  });

setup
  .command("slack")
  .description("print a link that creates the Slack app from its manifest, and the steps after it")
  .option(
    "--url <address>",
    "where Slack reaches goreview, such as https://goreview.example.com (default: Socket Mode)",
  )
  .option("--distribute", 'let many workspaces install it, with "Add to Slack"')
  .action(async (options: { url?: string; distribute?: boolean }) => {
    const { setUpSlack } = await import("./setup-slack.js");
    setUpSlack(options);
  });

/** A list may be split by commas or spaces, and its option given more than once. */
function listed(value: string, earlier: string[] = []): string[] {
  return [...earlier, ...value.split(/[\s,]+/).filter(Boolean)];
}

function goVersion(value: string): string {
  const version = /^(?:go)?(1\.\d+)(?:\.\d+|(?:rc|beta)\d+)?$/.exec(value)?.[1];
  if (version === undefined) throw new InvalidArgumentError("Write a Go version such as 1.21.");
  return version;
}

/** Go's own tools take paths with no command, and options with one dash. */
function withAdvice(message: string): string {
  const path = /^unknown command '(.*(?:[/\\].*|\.go|\.))'$/.exec(message)?.[1];
  if (path !== undefined) return `${message}; to review it, run: goreview check ${path}`;
  const option = /^unknown option '(-\w[\w-]+)/.exec(message)?.[1];
  const isKnown = program.commands.some(({ options }) => options.some(({ long }) => long === `-${option ?? ""}`));
  return option !== undefined && isKnown ? `${message}; write it with two dashes, as -${option}` : message;
}

function complain(message: string): void {
  process.stderr.write(`goreview: ${escapeLine(message.replaceAll("\n", " "))}\n`);
}

// A reader such as `head` may stop early. The exit code still tells what was found.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code === "EPIPE") return;
  complain(`cannot write the output: ${error.message}`);
  process.exit(COULD_NOT_RUN);
});
process.stderr.on("error", () => undefined);

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exit(error.exitCode === 0 ? 0 : COULD_NOT_RUN);
  if (error instanceof CliError) complain(error.message);
  else if (process.env.GOREVIEW_DEBUG) console.error(error);
  else complain(`${String(error)} (set GOREVIEW_DEBUG=1 for the details)`);
  // A command that failed half way may have left a socket or a thread open.
  process.stderr.write("", () => process.exit(COULD_NOT_RUN));
}
