type Charset = "utf-8" | "utf-16le" | "utf-16be" | "utf-32le" | "utf-32be" | "windows-1252";

export interface Encoding {
  charset: Charset;
  bom: boolean;
}

/** No character takes more bytes than this, so text within a limit has at most this many times its bytes. */
export const MAX_BYTES_PER_CHARACTER = 4;

const BOM = "\ufeff";

/** UTF-32's mark begins like UTF-16's, so it is tried first. */
const MARKS: [Charset, number[]][] = [
  ["utf-8", [0xef, 0xbb, 0xbf]],
  ["utf-32le", [0xff, 0xfe, 0, 0]],
  ["utf-32be", [0, 0, 0xfe, 0xff]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
];

/** Reads text as editors and shells save it. The text comes without its byte-order mark. */
export function decode(bytes: Uint8Array): { text: string; encoding: Encoding } {
  const [marked, mark = []] = MARKS.find(([, start]) => start.every((byte, at) => bytes[at] === byte)) ?? [];
  let charset = marked ?? unmarkedUtf16(bytes) ?? "utf-8";
  let text = decodeAs(charset, bytes.subarray(mark.length));
  if (!marked && charset === "utf-8" && isMostlyInvalid(text)) text = decodeAs((charset = "windows-1252"), bytes);
  return { text, encoding: { charset, bom: marked !== undefined } };
}

/** Images, archives and programs hold NUL bytes throughout. Text may have a stray one. */
export function isBinary(text: string): boolean {
  return (
    text
      .slice(0, 4000)
      .replace(/\0{1,4000}$/, "")
      .split("\0").length > 3
  );
}

/**
 * Mends two things that Go rejects and that would cost the whole file: a stray NUL, and old Mac line ends. Every
 * offset stays. A lone carriage return ends a line only where nothing else does; in a comment it is just a character.
 */
export function parseable(text: string): string {
  const mended = text.replaceAll("\0", " ");
  return mended.trimEnd().includes("\n") ? mended : mended.replace(/\r(?!\n)/g, "\n");
}

/** Code is mostly ASCII, so every other byte of its UTF-16 is zero. */
function unmarkedUtf16(bytes: Uint8Array): Charset | undefined {
  const sample = bytes.subarray(0, 1000);
  if (!sample.includes(0)) return undefined;
  const zerosAt = (parity: number): number => sample.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (Math.max(even, odd) < sample.length / 4 || Math.min(even, odd) > sample.length / 20) return undefined;
  return odd > even ? "utf-16le" : "utf-16be";
}

/** One damaged byte does not make the rest of a UTF-8 file another encoding. */
function isMostlyInvalid(text: string): boolean {
  if (!text.includes("\ufffd")) return false;
  let balance = 0;
  for (const char of text) if (char > "\x7f") balance += char === "\ufffd" ? 1 : -1;
  return balance > 0;
}

function decodeAs(charset: Charset, bytes: Uint8Array): string {
  if (charset === "utf-32le" || charset === "utf-32be") {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const points = Array.from({ length: bytes.length >> 2 }, (_, at) => view.getUint32(at * 4, charset === "utf-32le"));
    return points.map((point) => String.fromCodePoint(point > 0x10ffff ? 0xfffd : point)).join("");
  }
  // Unless it streams, Node 20 reads Windows-1252 as Latin-1 and loses the curly quotes.
  return new TextDecoder(charset, { ignoreBOM: true }).decode(bytes, { stream: charset === "windows-1252" });
}

/** A character that the encoding lacks becomes `?`. */
export function encode(text: string, { charset, bom }: Encoding): Buffer {
  const marked = bom ? BOM + text : text;
  switch (charset) {
    case "utf-8":
    case "utf-16le":
      return Buffer.from(marked, charset);
    case "utf-16be":
      return Buffer.from(marked, "utf-16le").swap16();
    case "utf-32le":
    case "utf-32be": {
      const bytes = Buffer.alloc(marked.length * 4);
      let length = 0;
      for (const char of marked) length = bytes.writeUInt32LE(char.codePointAt(0) ?? 0, length);
      return charset === "utf-32le" ? bytes.subarray(0, length) : bytes.subarray(0, length).swap32();
    }
    case "windows-1252": {
      const everyByte = Uint8Array.from({ length: 256 }, (_, byte) => byte);
      const table = decodeAs(charset, everyByte);
      return Buffer.from(Array.from(text, (char) => table.indexOf(table.includes(char) ? char : "?")));
    }
  }
}
