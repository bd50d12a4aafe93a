// The functions of a paste as its text shows them, for words and stack frames to be matched with.
import type { Outline } from "../review/answer/evidence.js";
import { declarationsOf, type Declaration } from "./declarations.js";
import type { Remark } from "./evidence/claims.js";
import { typeOf, type Callable } from "./evidence/mentions.js";
import type { CodeLine } from "./find-code.js";
import type { CodeFile } from "./programs.js";

export interface PasteOutline extends Outline {
  funcs: Callable[];
  comments: Remark[];
}

const ENTRY = /^(?:main|init|(?:Test|Benchmark|Fuzz|Example)(?:[^a-z.][^.]*)?)$/;
const SYNCHRONIZES = /\.(?:R?Lock|CompareAndSwap)\(|\batomic\.|\.(?:Load\(\)|Store\()/;
/** Whoever asks whether code is safe for goroutines does not mean the function that they call once, first. */
const SETS_UP = /^(?:[Ii]nit|[Ii]nitiali[sz]e|[Ss]et[Uu]p|[Cc]onfigure)(?![a-z])/;
const MAKES_MUTEX = /[^:]= (?:new\(|&)sync\.(?:RW)?Mutex/;
const STARTS_GOROUTINE = /(?:^|[\s;{])go [\w(]|\.(?:Go|AfterFunc)\(/;
/** After the last list of parameters, something else than `error` comes before the body. */
const RETURNS_VALUE = /\) *(?!error *\{|\{)[^ ][^{]*\{/;

/** Most comments say nothing of who calls the code, and are not worth reading closely. */
const MAY_TELL =
  /\?|routine|thread|concurren|parallel|simultan|worker|handler|request|background|lock|mutex|start|once|\binit\b/i;

interface Written extends Declaration {
  path: string;
  lines: CodeLine[];
  code: string;
  name: string;
}

export function outlineOf(files: readonly CodeFile[]): PasteOutline {
  const all = files.flatMap(({ path, lines }, at) =>
    declarationsOf(lines, at).map((declaration): Written => {
      const own = lines.slice(declaration.from, declaration.to);
      const name = declaration.names[0] ?? "init";
      const code = own.map(({ masked }) => masked).join("\n");
      return { ...declaration, path, lines: own, code, name: declaration.kind === "statement" ? "main" : name };
    }),
  );
  const written = all.filter(({ kind }) => kind === "func" || kind === "method" || kind === "statement");
  const types = new Set([
    ...all.filter(({ kind }) => kind === "type").flatMap(({ names }) => names),
    ...written.map(typeOf),
  ]);
  const globals = new Set(
    all.filter(({ kind, code }) => kind === "value" && /^\s*var\b/.test(code)).flatMap(({ names }) => names),
  );
  const synchronized = new Set(
    written.flatMap(({ name, code }) => (SYNCHRONIZES.test(code) ? name.split(".").slice(-1) : [])),
  );
  const callers = callersOf(written);
  const funcs = written.map((func): Callable => {
    const { name, path, from, to, code } = func;
    const head = /func\b[^\n]{0,500}/.exec(code)?.[0] ?? "";
    const signature = head.replace(/^func *\([^)]*\)/, "").replace(/\{.*/, "{");
    const shortName = name.split(".").at(-1) ?? "";
    const isEntry = ENTRY.test(name);
    const users = (callers.get(shortName) ?? []).filter((caller) => caller !== func && !ENTRY.test(caller.name));
    // What another type wraps is used under that type's lock, if it has one.
    const isInternal = users.some(
      (user) =>
        /^\p{Ll}/u.test(shortName) ||
        (typeOf(user) !== typeOf(func) && typeOf(func) !== "" && SYNCHRONIZES.test(user.code)),
    );
    const result = /\) *\(?\*?(\w+)[^()]*\)? *\{$/.exec(signature)?.[1] ?? "";
    const usesGlobal = (): boolean => (code.match(/[\p{L}\d_]+/gu) ?? []).some((word) => globals.has(word));
    const isConstructor = func.kind === "func" && result !== "" && types.has(result) && !usesGlobal();
    const isSetUp =
      written.length > 1 && (SETS_UP.test(shortName) || (MAKES_MUTEX.test(code) && !SYNCHRONIZES.test(code)));
    return {
      name,
      file: path,
      line: from + 1,
      endLine: to,
      isEntry,
      isOffered: !isEntry && !isInternal && !isConstructor && !isSetUp,
      synchronizes: SYNCHRONIZES.test(code),
      startsGoroutines: STARTS_GOROUTINE.test(code),
      actsInSteps: actsInSteps(code, synchronized),
      returnsValue: RETURNS_VALUE.test(signature),
    };
  });
  return {
    funcs,
    globals: [...globals],
    hasLocks: written.some(({ code }) => /\.R?Lock\(/.test(code)),
    startsGoroutines: funcs.some(({ startsGoroutines }) => startsGoroutines),
    comments: all.flatMap((declaration) => commentsOn(declaration, funcs)),
  };
}

function actsInSteps(code: string, synchronized: ReadonlySet<string>): boolean {
  const body = code.slice(code.indexOf("{") + 1);
  const calls = calledIn(body);
  const locks = calls.filter((name) => /^R?Lock$/.test(name)).length;
  if (/defer \S+\.Unlock\(/.test(body) && locks === 1) return false;
  if (locks + calls.filter((name) => synchronized.has(name)).length > 1) return true;
  const load = calls.findIndex((name) => /^Load(?:U?[Ii]nt\w+|Pointer)?$/.test(name));
  return load >= 0 && calls.slice(load).some((name) => /^(?:Store|Add)(?:U?[Ii]nt\w+|Pointer)?$/.test(name));
}

const calledIn = (code: string): string[] => code.match(/(?<![\p{L}\d_])[\p{L}_][\p{L}\d_]*(?=\()/gu) ?? [];

/** By the name that is called, whatever its receiver. */
function callersOf(funcs: readonly Written[]): Map<string, Written[]> {
  const callers = new Map<string, Written[]>();
  for (const func of funcs) {
    const body = func.code.slice(func.code.indexOf("{") + 1);
    for (const name of new Set(calledIn(body))) {
      const known = callers.get(name);
      if (known) known.push(func);
      else callers.set(name, [func]);
    }
  }
  return callers;
}

function commentsOn({ kind, name, names, lines }: Written, funcs: readonly Callable[]): Remark[] {
  const text = lines
    .map(({ text: line, masked }) => (masked.trim() === "" ? line : line.slice(masked.length)))
    .map((comment) => comment.replace(/^\s*(?:\/\/+|\/?\*+(?!\/))\s*|\*\/\s*$/g, ""))
    .join("\n")
    .trim();
  if (!MAY_TELL.test(text)) return [];
  if (kind === "func" || kind === "method") return [{ text, on: ENTRY.test(name) ? [] : [name] }];
  const methods = kind === "type" ? funcs.filter((func) => func.isOffered && names.includes(typeOf(func))) : [];
  return [{ text, on: methods.map((func) => func.name) }];
}
