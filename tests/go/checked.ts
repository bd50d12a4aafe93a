import { check, formatType, parse, satisfies, sizeOf, Source, textOf, walk } from "../../dist/src/go/index.js";

/** Parses and checks some files, and answers questions about their expressions, which are named by their text. */
export function checked(...texts) {
  const parsed = texts.map((text, at) => parse(new Source(`file${at}.go`, text)));
  const files = parsed.flatMap((each) => each.files);
  const program = check(files);

  /** The last one that is written so. */
  function expression(text) {
    let found;
    for (const decl of files.flatMap(({ decls, script }) => [...decls, script])) {
      walk(decl, (node) => {
        if (textOf(node) === text && program.operands.has(node)) found = node;
      });
    }
    if (!found) throw new Error(`no expression is written ${text}`);
    return found;
  }
  const type = (text) => program.typeOf(expression(text));

  return {
    program,
    problems: parsed.flatMap((each) => each.problems),
    expression,
    type,
    typeOf: (text) => formatType(type(text)),
    modeOf: (text) => program.operandOf(expression(text)).mode,
    sizeOf: (text) => sizeOf(type(text)),
    satisfies: (text, iface) => satisfies(type(text), type(iface)),
    /** Such as `Inner.Base.id`: the embedded fields on the way, then the member. */
    pathOf(text) {
      const selection = program.selections.get(expression(text));
      return selection && [...selection.path, selection.member].map(({ name }) => name).join(".");
    },
    fails: (text) => program.failedSelectors.includes(expression(text)),
  };
}

/** Checks one expression, in a function that follows `declarations`. */
export const evaluated = (declarations, text) => checked(`${declarations}\nfunc use() {\n\t_ = ${text}\n}\n`);

/** How `formatType` writes a type that is not known. */
export const UNKNOWN = "…";
