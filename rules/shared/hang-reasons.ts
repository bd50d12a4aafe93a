// Why what a goroutine waits for never comes, and what to do about it.
import type { ChannelWait, Departure, Hang, Party } from "../../src/concurrency/index.js";
import { capitalised, waitOf, who } from "./hang-story.js";

export interface Diagnosis {
  reason: string;
  advice: string;
}

const times = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** Why what a party waits for never comes, for any wait but a lock's. */
export function whyNever(party: Party, { kind, departures }: Hang): Diagnosis {
  const { needs, waitsFor } = party;
  const helper = waitsFor && waitsFor !== party ? waitsFor : undefined;
  const stuck = (what: string): string =>
    helper
      ? `${capitalised(who(helper, party.spawn ? "another" : "a"))} would ${what}, but is itself waiting ${waitOf(helper)}.`
      : "";
  if (helper?.needs.kind === "parent-test") {
    return {
      reason:
        "A subtest that calls `Parallel` is paused until the function of its parent has returned, and the parent is waiting for it here.",
      advice: "Wait in `t.Cleanup`, or put the subtests inside one more `t.Run`, which returns when they are done.",
    };
  }
  if (needs.kind === "wait-group" && waitsFor === party) {
    return {
      reason:
        "`Wait` returns only when the counter is zero. This goroutine is counted itself, and calls `Done` only after this wait.",
      advice: "From inside the goroutine, only give the signal to stop, and leave the waiting to other goroutines.",
    };
  }
  if (needs.kind === "wait-group") {
    return helper
      ? {
          reason: `\`Wait\` returns only when the counter is zero. ${stuck("call `Done`")}`,
          advice: isSending(helper)
            ? "Receive while the goroutines work: call `Wait`, and then `close`, in a goroutine of its own."
            : "Give the goroutines what they are waiting for before you call `Wait`, for instance by closing their channel.",
        }
      : {
          reason: `\`Wait\` returns only when the counter is zero. It stays at ${needs.count}, and no goroutine is left to call \`Done\`.`,
          advice:
            "Match each `Add` with one `Done`, and make `defer wg.Done()` the first line of each goroutine that is counted.",
        };
  }
  if (needs.kind === "cond") {
    return {
      reason: `\`Wait\` returns only after a \`Signal\` or \`Broadcast\` that comes while it waits. ${stuck("signal") || "No goroutine is left to give one."}`,
      advice:
        "Call `Broadcast` after each change to the condition, and test the condition in a loop around `Wait`, with the lock held.",
    };
  }
  if (needs.kind === "semaphore") {
    return {
      reason: `\`Acquire\` returns only when enough has been released. ${stuck("release some") || "No goroutine is left to call `Release`."}`,
      advice: "Match each `Acquire` with a `Release` of the same weight on every path, best with a `defer`.",
    };
  }
  if (needs.kind === "channels" && needs.polled !== undefined) {
    return {
      reason: `The loop goes round until it is told to stop. ${stuck("tell it") || "Nothing that could tell it is still running."}`,
      advice:
        "Close the channel, or cancel the context, on every path. A close reaches every goroutine that listens, and a send only one.",
    };
  }
  const [arm, ...others] = needs.kind === "channels" ? needs.arms : [];
  if (!arm || others.length > 0) {
    return {
      reason: `A \`select\` with no \`default\` waits until one of its cases can go ahead. ${stuck("serve it") || "Nothing that could serve any of them is still running."}`,
      advice:
        "Make sure that one of the cases comes on every path, for instance with a `defer` that closes or cancels.",
    };
  }
  if (arm.channel !== "plain") return SPECIAL_CHANNELS[arm.channel];
  if (waitsFor === party && arm.sends) {
    return {
      reason:
        "A send on a channel with no buffer waits until another goroutine receives. The only receiver is the loop that is making this send.",
      advice: "Do the work directly, in a method that both places call, and leave the channel to other goroutines.",
    };
  }
  return arm.sends
    ? whyNoReceiver(arm, stuck("receive"), kind, departures)
    : whyNoSender(arm, stuck(party.instr.op === "next" ? "send or close" : "send"), party.instr.op === "next");
}

const isSending = ({ needs }: Party): boolean => needs.kind === "channels" && needs.arms.some(({ sends }) => sends);

export function kindOfWait(party: Party): string {
  if (party.needs.kind !== "channels") return party.needs.kind;
  if (isSending(party)) return "send";
  return party.instr.op === "next" ? "range" : "receive";
}

const SPECIAL_CHANNELS: Record<Exclude<ChannelWait["channel"], "plain">, Diagnosis> = {
  nil: {
    reason: "The channel is nil here, and a send or a receive on a nil channel waits for ever.",
    advice: "Create the channel with `make` before it is used.",
  },
  timer: {
    reason:
      "A timer that has fired or been stopped sends nothing more, and neither does a stopped ticker. `Stop` does not close the channel.",
    advice:
      "Wait in a `select` that also has a `done` channel or a context, and close or cancel that when the work is over.",
  },
  pipe: {
    reason:
      "An `io.Pipe` has no buffer. A write waits until another goroutine has read it or closed the reader, and the reader comes to the end only when the writer is closed.",
    advice: "Write in one goroutine and read in another, and have each close its own end with a `defer`.",
  },
  context: {
    reason:
      "A context's `Done` channel is closed only when it is cancelled, and nothing that could cancel this one is still running.",
    advice: "Call the context's cancel function on every path, usually with `defer cancel()`.",
  },
};

function whyNoReceiver(
  { capacity }: ChannelWait,
  stuck: string,
  kind: Hang["kind"],
  departures: readonly Departure[],
): Diagnosis {
  const rule =
    capacity === 0
      ? "A send on a channel with no buffer waits until another goroutine receives."
      : `The buffer holds ${times(capacity, "value")} and is full, so the send waits until another goroutine receives.`;
  const gone =
    departures.length > 0
      ? "The receiver has returned, and nobody else has the channel."
      : "No goroutine is there to do that.";
  return {
    reason: `${rule} ${stuck || gone}`,
    advice: stuck
      ? "Send and receive at the same time: move one of the two into a goroutine of its own."
      : kind === "leak"
        ? "Give the channel room for every send, or send in a `select` that also watches a context or a `done` channel."
        : "Start the receiver in another goroutine before the send, and keep it receiving, or give the channel room for every value.",
  };
}

function whyNoSender({ messages }: ChannelWait, stuck: string, isRange: boolean): Diagnosis {
  if (isRange) {
    return {
      reason: `A \`range\` over a channel ends only when the channel is closed. ${stuck || "Nothing that could close it is still running."}`,
      advice:
        "Close the channel after the last send. With several senders, close it in a goroutine that first waits for them all.",
    };
  }
  const sent =
    messages === 0
      ? "Nothing has been sent"
      : `Only ${times(messages, "value")} ${messages === 1 ? "was" : "were"} sent`;
  return {
    reason: `A receive waits until another goroutine sends or closes the channel. ${stuck || `${sent}, and no goroutine is left to do either.`}`,
    advice: stuck
      ? "Change the order on one side, so that one of the two sends first."
      : "Start the sender before the receive, and have it send or close the channel on every path.",
  };
}
