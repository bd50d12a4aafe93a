import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { Language, Parser, type Tree } from "web-tree-sitter";

/** tree-sitter's tree as plain objects, without the punctuation that carries no meaning. */
export interface SyntaxNode {
  type: string;
  field: string;
  start: number;
  end: number;
  children: readonly SyntaxNode[];
}

export interface SyntaxTree {
  root: SyntaxNode;
  comments: SyntaxNode[];
}

const readWasm = (name: string): Buffer => readFileSync(createRequire(import.meta.url).resolve(name));

await Parser.init({ wasmBinary: readWasm("web-tree-sitter/web-tree-sitter.wasm") });
const language = await Language.load(readWasm("tree-sitter-go/tree-sitter-go.wasm"));
const parser = new Parser().setLanguage(language);

const MEANINGFUL_PUNCTUATION = /^(?:[-+*/%&|^<>=!]+|:=|chan)$/;
const LEAF =
  /identifier$|_literal$(?<!composite_literal|func_literal)|^(?:nil|true|false|iota|comment|label_name|dot)$/;
const NO_CHILDREN: readonly SyntaxNode[] = [];

// Every cursor call crosses into WebAssembly, so ask for the type's number once and look the rest up.
const typeNames = Array.from({ length: language.nodeTypeCount }, (_, id) => language.nodeTypeForId(id) ?? "");
const isKept = typeNames.map((name, id) => language.nodeTypeIsNamed(id) || MEANINGFUL_PUNCTUATION.test(name));
const isLeaf = typeNames.map((name, id) => !language.nodeTypeIsNamed(id) || LEAF.test(name));
const fieldNames = language.fields.map((name) => name ?? "");

/** Undefined if the text has a syntax error. tree-sitter's own recovery is slow and can move code, so it is not used. */
export function parseSyntax(text: string): SyntaxTree | undefined {
  const tree = parseValid(text);
  if (!tree) return undefined;
  try {
    return copyTree(tree);
  } finally {
    tree.delete();
  }
}

export function parses(text: string): boolean {
  const tree = parseValid(text);
  tree?.delete();
  return tree !== undefined;
}

function parseValid(text: string): Tree | undefined {
  const tree = parser.parse(text + "\n", null, { progressCallback: (state) => state.hasError });
  if (tree && !tree.rootNode.hasError) return tree;
  tree?.delete();
  // Without this, the next parse would resume the one that was stopped.
  parser.reset();
  return undefined;
}

/** A loop, not recursion: the tree may be deeper than the stack. */
function copyTree(tree: Tree): SyntaxTree {
  const cursor = tree.walk();
  const comments: SyntaxNode[] = [];
  const top: SyntaxNode[] = [];
  const root = { type: "source_file", field: "", start: 0, end: cursor.endIndex, children: top };
  const parents: SyntaxNode[][] = [];
  let siblings: SyntaxNode[] | undefined = cursor.gotoFirstChild() ? top : undefined;
  while (siblings) {
    const id = cursor.nodeTypeId;
    if (isKept[id]) {
      const type = typeNames[id] ?? "";
      const field = fieldNames[cursor.currentFieldId] ?? "";
      const node = { type, field, start: cursor.startIndex, end: cursor.endIndex, children: NO_CHILDREN };
      (type === "comment" ? comments : siblings).push(node);
      if (!isLeaf[id] && cursor.gotoFirstChild()) {
        parents.push(siblings);
        node.children = siblings = [];
        continue;
      }
    }
    while (siblings && !cursor.gotoNextSibling()) {
      cursor.gotoParent();
      siblings = parents.pop();
    }
  }
  cursor.delete();
  return { root, comments };
}
