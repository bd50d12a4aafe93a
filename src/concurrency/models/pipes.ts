// `io.Pipe` in an exact run. It has no buffer, so it is a channel: a write is a send, and either end can close it.
import { ERROR, libraryType, pointee, UNKNOWN } from "../../go/index.js";
import {
  Boxed,
  Cell,
  Channel,
  close,
  expose,
  resolve,
  select,
  something,
  Tuple,
  unknownCount,
  unknownOf,
  type Goroutine,
  type LibraryCall,
  type Task,
  type Value,
} from "../machine/index.js";
import { useStream } from "./library-data.js";
import { resultType, unknownResult } from "./model.js";

class PipeEnd {
  constructor(
    readonly channel: Channel,
    readonly kept: readonly Value[] = [],
  ) {}
}

class Pipes {
  exist = false;
}

const WRAPS = /^(?:mime\/multipart|compress\/gzip|archive\/tar)\.NewWriter$/;

/** The calls that write at least once before they return. */
const WRITES_THROUGH =
  /^(?:io\.WriteString|mime\/multipart\.Writer\.(?:Create\w+|WriteField)|compress\/gzip\.Writer\.Flush|archive\/tar\.Writer\.WriteHeader)$/;

/** The pipe that a value is an end of, or that it encodes into. */
export function pipeOf(written: Value | undefined): Channel | undefined {
  const value = resolve(written ?? null);
  if (value instanceof Boxed) return pipeOf(value.value);
  if (!(value instanceof Cell)) return undefined;
  if (value.state instanceof PipeEnd) return value.state.channel;
  return value.type === libraryType("encoding/json.Encoder")
    ? pipeOf(value.child("w", libraryType("io.Writer")).get())
    : undefined;
}

/** Undefined for any other use of a pipe, such as a read of a part. That leaves it open to unseen code. */
export function usePipe(g: Goroutine, call: LibraryCall): Task | Value | undefined {
  const { name, receiver, args } = call;
  if (name === "io.Pipe") return newPipe(g);
  if (!g.run.stateOf(Pipes).exist) return undefined;
  const drains = name === "io.ReadAll" || name === "io.Copy";
  const channel = pipeOf(drains ? args.at(-1) : (receiver ?? args[0]));
  if (!channel) return undefined;
  if (drains) return readToEnd(g, call, channel);
  if (WRAPS.test(name)) return wrap(g, call, channel);
  if (WRITES_THROUGH.test(name)) return writeThrough(g, call, channel);
  if (name === "io.PipeWriter.Write") return write(g, channel);
  if (!/^io\.Pipe\w+\.Close/.test(name)) return undefined;
  if (!channel.closedAt) close(g, channel);
  return null;
}

/** Whoever has the wrapper has the writer in it. */
function wrap(g: Goroutine, call: LibraryCall, channel: Channel): Value {
  const type = pointee(resultType(g, call));
  const cell = new Cell(type, unknownOf(type), g.instr);
  cell.state = new PipeEnd(channel, call.args);
  return cell;
}

function* writeThrough(g: Goroutine, call: LibraryCall, channel: Channel): Task {
  yield* write(g, channel);
  // What it gives, such as a part of a form, writes there too.
  if (call.signature.results.length > 1 && call.receiver) expose(g, call.receiver);
  return unknownResult(g, call);
}

function newPipe(g: Goroutine): Value {
  g.run.stateOf(Pipes).exist = true;
  const channel = new Channel(UNKNOWN, 0, g.instr);
  const ends = [libraryType("io.PipeReader"), libraryType("io.PipeWriter")].map((type) => {
    const cell = new Cell(type, unknownOf(type), g.instr);
    cell.state = new PipeEnd(channel);
    return cell;
  });
  channel.controls = { kind: "pipe", by: ends };
  channel.bornAt = g.run.steps;
  return new Tuple(ends);
}

function* write(g: Goroutine, channel: Channel): Task {
  const sent = yield* select(g, [{ channel, sent: 0 }], false);
  return new Tuple([unknownCount(), sent ? null : something(ERROR)]);
}

function* readToEnd(g: Goroutine, call: LibraryCall, channel: Channel): Task {
  const destination = call.name === "io.Copy" ? resolve(call.args[0] ?? null) : null;
  expose(g, destination);
  while ((yield* select(g, [{ channel, sent: undefined }], false))?.ok === true)
    yield* useStream(g, destination, libraryType("io.Writer"));
  return unknownResult(g, call);
}
