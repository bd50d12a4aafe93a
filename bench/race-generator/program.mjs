// Writes a plan out as Go.
import { execFileSync } from "node:child_process";
import { DECLARATIONS } from "./memory.mjs";
import { entriesOf } from "./plan.mjs";
import { Scope } from "./scope.mjs";

const PACKAGES = ["bytes", "context", "fmt", "runtime", "sync", "sync/atomic", "time"];

const lines = (...parts) => parts.filter(Boolean).join("\n");
const fill = (template, hole, code) => template.replace(hole, () => code);

/** The statement that reads or writes, and the same through a generic function where there is a natural one. */
function accessOf({ place, value = "$id", generic, ...spelled }, role) {
  if (spelled[role]) return { code: spelled[role], generic: generic?.[role] };
  return role === "write"
    ? { code: `${place} = ${value}`, generic: `store(&${place}, ${value})` }
    : { code: `fmt.Println(${place})`, generic: `fmt.Println(load(&${place}))` };
}

function sidesOf({ memory, sync, roles, workerRoute, otherRoute, noise }, scope) {
  const worker = workerRoute({ ...accessOf(memory, roles.worker), id: "$id" }, "process", scope);
  let other = "";
  if (roles.other) {
    const { code, generic } = accessOf(memory.other ?? memory, roles.other);
    const access = { code: code.replaceAll("$id", "0"), generic: generic?.replaceAll("$id", "0"), id: "0" };
    other = otherRoute(access, "check", scope);
  }
  const around = (template = "ACCESS", role, access) =>
    lines(noise.code, fill(typeof template === "function" ? template(role === "write") : template, "ACCESS", access));
  return {
    setup: lines(memory.setup, fill(sync.setup ?? "", "ACCESS", other)),
    worker: around(sync.worker, roles.worker, worker),
    other: around(sync.other, roles.other, other),
  };
}

function declarationsOf(plan) {
  const entries = entriesOf(plan);
  const { sync, start, loop, otherSide } = entries;
  const scope = new Scope(plan.home, loop.workers);
  for (const { vars } of Object.values(entries)) scope.share(vars);

  const { setup, worker, other } = sidesOf(entries, scope);
  const launch = loop.repeat(fill(sync.launch ?? "LAUNCH", "LAUNCH", start.launch(worker, scope)));
  const opening = scope.resolve(lines(setup, start.setup?.(worker, scope), launch, start.launched));
  const closing = scope.resolve(lines(otherSide(other), start.end));
  const variables = scope.create(plan.home === "field" || /\bs\b/.test(opening + closing));
  const main = start.inConstructor
    ? [
        `func newService() *service {\n${lines(variables, opening)}\nreturn s\n}`,
        `func main() {\n${lines("s := newService()", closing, "fmt.Println(s.name)")}\n}`,
      ]
    : [`func main() {\n${lines(variables, opening, closing)}\n}`];
  return [...scope.declarations, ...main];
}

/** A whole `package main`, formatted as people would paste it. */
export function programFor(plan) {
  const declarations = declarationsOf(plan);
  const helpers = [];
  for (const [pattern, helper] of DECLARATIONS)
    if (pattern.test(lines(...declarations, ...helpers))) helpers.push(helper);
  const code = [...helpers, ...declarations].join("\n\n");
  const imports = PACKAGES.filter((name) => new RegExp(`\\b${name.split("/").at(-1)}\\.`).test(code)).map(
    (name) => `"${name}"`,
  );
  const header = lines("package main\n", imports.length > 0 && `import (\n${lines(...imports)}\n)`);
  return execFileSync("gofmt", { input: `${header}\n\n${code}\n`, encoding: "utf8" });
}
