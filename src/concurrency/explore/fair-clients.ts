// Whether what a made-up client came to is the fault of the type, and not of the client.
import { calleeName, usersOf, type Instr } from "../../flow/index.js";
import type { Arm, Goroutine, Plan, Run } from "../machine/index.js";
import type { Client } from "./clients.js";
import { FIRST, vary, type HangSearch, type Sighting, type Trial } from "./hang-search.js";
import { LostWakeups } from "./lost-wakeups.js";

/** One of the value's goroutines still waits for news, after the call that should have brought it. */
function leavesOwnGoroutine<T>({ goroutines }: Run, { setUp }: Client, { sites, kind }: Sighting<T>): boolean {
  const probes = goroutines.filter(({ spawn }) => spawn?.how === "probe");
  // Where nobody waits for it, only a stopped timer shows that it was meant to end.
  const isNews = ({ channel, sent }: Arm): boolean =>
    channel !== undefined && sent === undefined && (kind !== "leak" || channel.controls?.kind === "timer");
  const waitsForNews = ({ waiting, instr }: Goroutine): boolean =>
    sites.includes(instr) && waiting?.on.kind === "channels" && waiting.on.arms.every(isNews);
  return (
    probes.slice(0, setUp.length).every(({ status }) => status === "finished") &&
    goroutines.some((g) => g.spawn && !probes.includes(g) && waitsForNews(g))
  );
}

/** The value's goroutines have all ended, and the channel on which they were to say so is only ever received from. */
function awaitsNoAnswer({ goroutines, program: { code } }: Run, site: Instr): boolean {
  const place = site.op === "receive" && site.channel.op === "load" ? site.channel.place : undefined;
  const field = place?.kind === "field" ? place.field : undefined;
  const own = goroutines.filter(({ spawn }) => spawn && spawn.how !== "probe");
  return (
    field !== undefined &&
    own.length > 0 &&
    own.every(({ status }) => status === "finished") &&
    code
      .accessesOf(field)
      .every((access) => access.op === "store" || usersOf(access).every(({ op }) => op === "receive"))
  );
}

/** A made-up client may leave out a call that the type needs, or make one that it forbids. */
export function isFairToBlame<T>(
  search: HangSearch<T>,
  client: Client,
  { run, script }: Trial<T>,
  sighting: Sighting<T>,
): boolean {
  const { kind, site } = sighting;
  if (client.purpose === "ends") return leavesOwnGoroutine(run, client, sighting) || awaitsNoAnswer(run, site);
  if (client.purpose === "abandons") {
    const isReply = ({ channel }: Arm): boolean =>
      client.operations.some(({ method }) => method.instrs.some((instr) => instr === channel?.origin));
    const waitsToReply = ({ instr, waiting }: Goroutine): boolean =>
      instr === site && site.op === "send" && waiting?.on.kind === "channels" && waiting.on.arms.every(isReply);
    return run.goroutines.some(waitsToReply);
  }
  if (client.purpose === "repeats") {
    const isOnFailure =
      script.plan.flips.length === 1 && script.plan.flips.every((at) => script.guesses.get(at)?.kind === "error");
    return kind === "other" && isOnFailure && search.try(FIRST).sightings.length === 0;
  }
  if (kind === "other" && calleeName(site) === "sync.Cond.Wait") {
    const goesOn = (operations: Client["operations"]): boolean =>
      search
        .try(script.plan, { ...client, operations, wakesWaiters: true })
        .run.stateOf(LostWakeups)
        .sites.has(site);
    return goesOn(client.operations) && !goesOn(client.operations.slice(0, 1));
  }
  if (kind !== "closed") return kind === "under-lock";
  const [firstOperation] = run.goroutines.filter(({ spawn }) => spawn?.how === "probe").slice(client.setUp.length);
  const isOwnGoroutine = ({ id, spawn }: Goroutine): boolean =>
    spawn?.how !== "probe" && id < (firstOperation?.id ?? Infinity);
  if (run.goroutines.some((g) => g.status === "halted" && isOwnGoroutine(g))) return true;
  // If it is safe to make the calls one after the other, the type means to allow them.
  const arms = site.op === "select" ? site.arms.map((_, index) => ({ select: site, index })) : [undefined];
  const isSafeInTurn = (flips: Plan["flips"], arm: Plan["arm"]): boolean => {
    const { goroutines } = search.try(vary(FIRST, { flips, arm }), {
      ...client,
      isInTurn: true,
    }).run;
    const callers = goroutines.filter(({ spawn }) => spawn?.how === "probe");
    return (
      callers.length === client.setUp.length + client.operations.length &&
      callers.at(-1)?.status === "finished" &&
      goroutines.every(({ status }) => status !== "halted")
    );
  };
  const { flips } = script.plan;
  return arms.some((arm) => isSafeInTurn(flips, arm) && (flips.length === 0 || isSafeInTurn([], arm)));
}
