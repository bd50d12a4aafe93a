// A plan names one entry of each table. It decides the program's text, and whether the program races.
import { createHash } from "node:crypto";
import { MEMORY } from "./memory.mjs";
import { HOMES } from "./scope.mjs";
import { LOOPS, NOISE, OTHER_SIDES, ROLES, ROUTES, STARTS } from "./shapes.mjs";
import { SYNCHRONISATION } from "./synchronisation.mjs";

/** Each table's first entry is its plainest. An entry's `only` narrows the choice in later tables. */
const TABLES = {
  memory: MEMORY,
  sync: SYNCHRONISATION,
  start: STARTS,
  loop: LOOPS,
  home: HOMES,
  roles: ROLES,
  workerRoute: ROUTES,
  otherRoute: ROUTES,
  otherSide: OTHER_SIDES,
  noise: NOISE,
};

/** Half race, and for one reason only, so that an easy race cannot cover for a missed one. */
const MIX = ["synchronised", "synchronised", "apart", "sides", "sides", "peers"];

export const entriesOf = (plan) =>
  Object.fromEntries(Object.entries(plan).map(([key, name]) => [key, TABLES[key][name]]));

const choices = (plan, key) =>
  Object.keys(TABLES[key]).filter((name) =>
    Object.values(entriesOf(plan)).every(({ only }) => only?.[key]?.includes(name) ?? true),
  );

/** `apart` if nothing conflicts, `synchronised` if all that does is ordered, and otherwise who races. */
function verdictOf(plan) {
  const { memory, sync, start, roles } = entriesOf(plan);
  const { apart = [] } = memory;
  const conflict = (a, b) =>
    (a === "write" && b === "write") ||
    ([a, b].includes("write") && [a, b].includes("read") && !apart.includes("reads"));
  const conflicts = Object.entries({
    peers: plan.loop !== "one" && conflict(roles.worker, roles.worker),
    sides: conflict(roles.worker, roles.other),
  }).flatMap(([who, conflicting]) => (conflicting && !apart.includes(who) ? [who] : []));
  const racing = new Set(conflicts.filter((who) => ![sync, start].some(({ orders }) => orders?.includes(who))));
  if (sync.racesItself) racing.add("sides");
  return [...racing].join(" and ") || (conflicts.length > 0 ? "synchronised" : "apart");
}

export const isOrdered = (plan) => ["apart", "synchronised"].includes(verdictOf(plan));

/** A program depends on the seed and its number alone, so a short run is the beginning of a long one. */
export function planFor(seed, number) {
  let draws = 0;
  const pick = (list) =>
    list[createHash("sha256").update(`${seed} ${number} ${draws++}`).digest().readUInt32BE() % list.length];
  for (;;) {
    const plan = {};
    for (const key of Object.keys(TABLES)) plan[key] = pick(choices(plan, key));
    if (verdictOf(plan) === MIX[number % MIX.length]) return plan;
  }
}

const plainest = (key) => Object.keys(TABLES[key])[0];

/** Makes every choice plain that can be while the verdict stands and `stillHolds`. What is left is the cause. */
export function simplify(plan, stillHolds) {
  for (const key of Object.keys(TABLES).reverse()) {
    const plainer = { ...plan, [key]: plainest(key) };
    const allowed = plan[key] !== plainer[key] && choices(plainer, key).includes(plainer[key]);
    if (allowed && verdictOf(plainer) === verdictOf(plan) && stillHolds(plainer)) return simplify(plainer, stillHolds);
  }
  return plan;
}

/** The choices that are not the plainest. */
export const describe = (plan) =>
  Object.entries(plan)
    .filter(([key, name]) => name !== plainest(key))
    .map(([key, name]) => `${key}: ${name}`)
    .join("; ") || "the plainest program";
