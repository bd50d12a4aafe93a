import { isName, tokenize, type Token } from "../../go/syntax/tokens.js";

/** The tokens do not fit Go's grammar, or they ended half way. One instance serves, since no stack is wanted. */
export const MISFIT = new Error("not Go");

/** Real one-line code nests far less. The readers recurse once or more per level. */
const MAX_DEPTH = 100;

const BUILT_IN_TYPE =
  /^(?:u?int(?:8|16|32|64)?|uintptr|float(?:32|64)|complex(?:64|128)|string|bool|byte|rune|error|any)$/;

export const isBuiltInType = (name: string): boolean => BUILT_IN_TYPE.test(name);

/** Where a line break belongs: before the token at `pos`. */
export interface Break {
  pos: number;
  indent: number;
  /** Go needs it to end a statement; the others only make the code readable. */
  needed: boolean;
}

/** A position in one masked line's tokens, and what reading them has found so far. */
export class Cursor {
  readonly tokens: Token[];
  readonly breaks: Break[] = [];
  at = 0;
  indent = 0;
  /** Some part of the line was nested too deeply to be read. */
  isTooDeep = false;
  private depth = 0;
  private declaredTypes: Set<string> | undefined;

  constructor(private readonly masked: string) {
    this.tokens = tokenize(masked);
  }

  get done(): boolean {
    return this.at >= this.tokens.length;
  }

  peek(ahead = 0): Token | undefined {
    return this.tokens[this.at + ahead];
  }

  /** Empty past the end. */
  text(ahead = 0): string {
    return this.peek(ahead)?.text ?? "";
  }

  isName(ahead = 0): boolean {
    return isName(this.peek(ahead));
  }

  /** The white space before a token. */
  spaceBefore(ahead = 0): string {
    return this.masked.slice(this.peek(ahead - 1)?.end ?? 0, this.peek(ahead)?.pos);
  }

  accept(...texts: string[]): boolean {
    if (!texts.includes(this.text())) return false;
    this.at++;
    return true;
  }

  acceptString(): boolean {
    return this.peek()?.kind === "string" && ++this.at > 0;
  }

  expect(text: string): void {
    if (!this.accept(text)) throw MISFIT;
  }

  name(): string {
    if (!this.isName()) throw MISFIT;
    return this.tokens[this.at++]?.text ?? "";
  }

  breakHere(needed: boolean, indent = this.indent): void {
    const token = this.peek();
    if (token) this.breaks.push({ pos: token.pos, indent, needed });
  }

  nested<T>(read: () => T): T {
    if (this.depth >= MAX_DEPTH) {
      this.isTooDeep = true;
      throw MISFIT;
    }
    this.depth++;
    try {
      return read();
    } finally {
      this.depth--;
    }
  }

  /** Whether this line declares a type of that name. */
  declaresType(name: string): boolean {
    this.declaredTypes ??= new Set(
      this.tokens.flatMap(({ text }, at) => (this.tokens[at - 1]?.text === "type" ? text : [])),
    );
    return this.declaredTypes.has(name);
  }
}
