// A figure means little if the machine was doing something else. Linux says how much it was.
import { existsSync, readFileSync } from "node:fs";

const sum = (numbers) => numbers.reduce((total, number) => total + Number(number), 0);

/** A process that has ended counts as idle. */
function ticksOf(pid) {
  const file = `/proc/${pid}/stat`;
  return existsSync(file) ? sum(readFileSync(file, "utf8").split(") ")[1].split(" ").slice(11, 13)) : undefined;
}

function sample(pids) {
  const [user, nice, system, idle, wait, irq, softIrq, stolen] = readFileSync("/proc/stat", "utf8")
    .split(/\s+/)
    .slice(1);
  const busy = sum([user, nice, system, irq, softIrq]);
  return {
    busy,
    stolen: Number(stolen),
    all: sum([busy, idle, wait, stolen]),
    own: [process.pid, ...pids].map(ticksOf),
  };
}

/** Returns the function that describes the time since. */
export function watchMachine(pids) {
  if (process.platform !== "linux") return () => "";
  const before = sample(pids);
  return () => {
    const now = sample(pids);
    const own = sum(now.own.map((ticks, at) => (ticks ?? before.own[at]) - before.own[at]));
    const share = (ticks) => `${Math.max(0, Math.round((100 * ticks) / (now.all - before.all)))}%`;
    const [others, stolen] = [now.busy - before.busy - own, now.stolen - before.stolen].map(share);
    return `\nOther programs used ${others} of the cores, and the hypervisor withheld ${stolen}.`;
  };
}
