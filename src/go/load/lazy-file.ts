import { BuildConstraint } from "./build-constraints.js";
import { MAX_TABLE_LENGTH } from "../../limits.js";
import { once } from "../../remember.js";
import { parse } from "../parse/parse.js";
import type { Decl, FuncDecl } from "../syntax/ast.js";
import { indexOfWord, Source } from "../syntax/source.js";
import { headerOf, outlineOf, type Header, type Outline, type Piece } from "./outline.js";

/** Bytes of memory that the syntax tree of one character takes. */
const TREE_FACTOR = 30;

/** In characters. Such a body takes no longer to parse at once than its signature would take to parse twice. */
const SHORT_BODY = 200;

/** A file of an imported package. Each declaration is parsed when it is first wanted. */
export class LazyFile {
  readonly source: Source;
  readonly constraint: BuildConstraint;
  readonly header: Header;
  /** Roughly the bytes of memory that it holds. */
  weight: number;
  private cachedOutline: Outline | undefined = undefined;
  private readonly parsed = new Map<Piece, Decl[]>();

  constructor(
    path: string,
    text: string,
    private readonly withBodies: boolean,
  ) {
    this.source = new Source(path, text);
    this.constraint = new BuildConstraint(path, text);
    this.header = headerOf(text);
    this.weight = 2 * text.length;
  }

  get outline(): Outline {
    return (this.cachedOutline ??= outlineOf(this.source.text));
  }

  declsOf(piece: Piece): readonly Decl[] {
    let decls = this.parsed.get(piece);
    if (!decls) {
      const { pos, body = piece.end } = piece;
      const isFunc = this.source.text.startsWith("func", pos);
      const isTable = !isFunc && piece.end - body > MAX_TABLE_LENGTH;
      const bodyCanWait = isFunc && this.withBodies && piece.end - body > SHORT_BODY;
      const end = isTable ? body + 1 : bodyCanWait || (isFunc && !this.withBodies) ? body : piece.end;
      decls = this.parse(pos, end, isTable);
      if (bodyCanWait) decls = decls.map((decl) => (decl.kind === "func" ? this.withLazyBody(decl, piece) : decl));
      this.parsed.set(piece, decls);
    }
    return decls;
  }

  /** Of most functions, only the signature is ever wanted. */
  private withLazyBody(head: FuncDecl, { pos, end }: Piece): FuncDecl {
    const body = once(() => this.parse(pos, end, false).find((decl) => decl.kind === "func")?.body);
    const decl = { ...head, end: Math.max(head.end, this.source.text.lastIndexOf("}", end - 1) + 1) };
    return Object.defineProperty(decl, "body", { get: body });
  }

  private parse(pos: number, end: number, isCutShort: boolean): Decl[] {
    this.weight += TREE_FACTOR * (end - pos);
    return parse(this.source, { pos, end, isCutShort, isProjectFile: true }).files.flatMap((file) => file.decls);
  }

  /** Those in which a word stands, be it in a comment or a string. */
  piecesMentioning(word: string): Piece[] {
    const { text } = this.source;
    const found: Piece[] = [];
    let at = indexOfWord(text, word, 0);
    for (const piece of at < 0 ? [] : this.outline.pieces) {
      if (at < piece.pos) at = indexOfWord(text, word, piece.pos);
      if (at < 0) break;
      if (at < piece.end) found.push(piece);
    }
    return found;
  }
}
