// What we know about the standard library's behaviour, beyond its types.
import { libraryName, pointee, textOf, type Method, type Type } from "../go/index.js";
import type { Callee, CallInstr, Func, Instr } from "./ir/ir.js";

const names = (list: string): ReadonlySet<string> => new Set(list.trim().split(/\s+/));

/** `fmt.Println`, `sync.Mutex.Lock` or `io.Writer.Write` for a call into a library, and `len` for a built-in. */
export const calleeName = (instr: Instr): string => (instr.op === "call" ? instr.name : "");

export function nameOfCallee(callee: Callee, receiver: Instr | undefined): string {
  switch (callee.kind) {
    case "builtin":
      return callee.name;
    case "function":
      return callee.func.pkg.library ? `${callee.func.pkg.path}.${callee.func.name}` : "";
    case "method":
      return methodName(callee.method);
    case "interface": {
      const iface = receiver ? libraryName(receiver.type) : "";
      return iface && `${iface}.${callee.method.name}`;
    }
    default:
      return "";
  }
}

export const methodName = ({ owner, name }: Method): string =>
  owner?.pkg.library ? `${libraryName(owner)}.${name}` : "";

const NEVER_RETURNS =
  /^(?:panic|os\.Exit|runtime\.Goexit|log\.(?:Logger\.)?(?:Fatal|Panic)(?:f|ln)?|testing\.(?:common|TB)\.(?:Fatalf?|FailNow|Skip(?:f|Now)?))$/;

export const neverReturns = (call: CallInstr): boolean => NEVER_RETURNS.test(calleeName(call));

export const failsTest = (call: CallInstr): boolean =>
  /^testing\.(?:common|TB)\.(?:Errorf?|Fail)$/.test(calleeName(call));

/** Functions that store what they decode through the pointers that they are given. */
export const DECODERS = names(`
  encoding/json.Unmarshal encoding/json.Decoder.Decode encoding/xml.Unmarshal encoding/xml.Decoder.Decode
  encoding/xml.Decoder.DecodeElement encoding/gob.Decoder.Decode encoding/binary.Read encoding/asn1.Unmarshal
  fmt.Scan fmt.Scanf fmt.Scanln fmt.Sscan fmt.Sscanf fmt.Sscanln fmt.Fscan fmt.Fscanf fmt.Fscanln
  database/sql.Row.Scan database/sql.Rows.Scan`);

/** What a `sync/atomic` function or method does to its target, if that is what `name` is. */
export function atomicOperation(
  name: string,
): "Load" | "Store" | "Add" | "Swap" | "CompareAndSwap" | "And" | "Or" | undefined {
  const operation = name.startsWith("sync/atomic.") ? name.slice(name.lastIndexOf(".") + 1) : "";
  return (["Load", "Store", "Add", "Swap", "CompareAndSwap", "And", "Or"] as const).find((verb) =>
    operation.startsWith(verb),
  );
}

const BIG_READERS = `Cmp CmpAbs Sign String Text Append Format Int64 Uint64 IsInt64 IsUint64 Float64 Float32 Bit BitLen Bits Bytes
  FillBytes ProbablyPrime TrailingZeroBits MarshalJSON MarshalText AppendText GobEncode Num Denom IsInt IsInf FloatString
  RatString Prec Mode Acc Signbit Int Rat MantExp MinPrec FloatPrec`;
const HASH_READERS = "Sum Sum32 Sum64 Size BlockSize";

/** Types that one goroutine at a time may use, each with the methods that only read it. */
const UNSAFE_TO_SHARE = new Map(
  Object.entries({
    "bytes.Buffer": "Len Cap Bytes String Available AvailableBuffer Peek",
    "bytes.Reader": "Len Size ReadAt",
    "strings.Builder": "Len Cap String",
    "strings.Reader": "Len Size ReadAt",
    "bufio.Reader": "Buffered Size",
    "bufio.Writer": "Buffered Size Available AvailableBuffer",
    "bufio.Scanner": "Text Bytes Err",
    "math/rand.Rand": "",
    "math/rand.Source": "",
    "math/rand/v2.Rand": "",
    "math/rand/v2.PCG": "",
    "math/rand/v2.ChaCha8": "",
    "math/big.Int": BIG_READERS,
    "math/big.Float": BIG_READERS,
    "math/big.Rat": BIG_READERS,
    "hash.Hash": HASH_READERS,
    "hash.Hash32": HASH_READERS,
    "hash.Hash64": HASH_READERS,
    "hash/maphash.Hash": "Size BlockSize",
    "container/list.List": "Len Front Back",
    "encoding/json.Decoder": "InputOffset Buffered",
    "encoding/xml.Encoder": "",
    "encoding/xml.Decoder": "InputOffset InputPos",
    "encoding/csv.Writer": "Error",
    "encoding/csv.Reader": "InputOffset FieldPos",
    "compress/gzip.Writer": "",
    "compress/gzip.Reader": "",
    "archive/zip.Writer": "",
    "archive/tar.Writer": "",
    "text/tabwriter.Writer": "",
    "net/http/httptest.ResponseRecorder": "Header",
  }).map(([type, readers]) => [type, names(readers)]),
);

export const isUnsafeToShare = (type: Type): boolean => UNSAFE_TO_SHARE.has(libraryName(pointee(type)));

/** What calling `method` does to a value of a type that is not safe to share. */
export function effectOnReceiver(type: Type, method: string): "read" | "write" | undefined {
  const readers = UNSAFE_TO_SHARE.get(libraryName(pointee(type)));
  return readers && (readers.has(method) ? "read" : "write");
}

/** Functions and methods that change the slice or map that is their first argument or receiver. */
export const CHANGES_CONTAINER = names(`
  copy clear delete sort.Ints sort.Strings sort.Float64s sort.Slice sort.SliceStable slices.Sort slices.SortFunc
  slices.SortStableFunc slices.Reverse slices.Delete slices.DeleteFunc slices.Compact slices.CompactFunc maps.Copy
  maps.DeleteFunc maps.Insert net/http.Header.Set net/http.Header.Add net/http.Header.Del net/url.Values.Set
  net/url.Values.Add net/url.Values.Del sort.IntSlice.Sort sort.StringSlice.Sort math/rand.Read crypto/rand.Read
  encoding/hex.Encode encoding/hex.Decode unicode/utf8.EncodeRune`);

/** What a method of `sync.Mutex`, `sync.RWMutex` or `sync.Locker` does. */
export function lockOperation(name: string): { acquires: boolean; shared: boolean; tries: boolean } | undefined {
  const match = name.startsWith("sync.")
    ? /^sync\.(?:Mutex|RWMutex|Locker)\.(Try)?(R)?(Lock|Unlock)$/.exec(name)
    : null;
  return match
    ? { acquires: match[3] === "Lock", shared: match[2] !== undefined, tries: match[1] !== undefined }
    : undefined;
}

export const isMutex = (type: Type): boolean => /^sync\.(?:RW)?Mutex$/.test(libraryName(pointee(type)));

/** Functions that run their last argument in a new goroutine. */
export const SPAWNERS = names(`
  time.AfterFunc context.AfterFunc sync.WaitGroup.Go golang.org/x/sync/errgroup.Group.Go
  golang.org/x/sync/errgroup.Group.TryGo`);

/** Whether a call only computes its result. */
export const isPure = (name: string): boolean =>
  /^(?:(?:len|cap|append|make|min|max)$|(?:math|strings|strconv|unicode|math\/bits)\.\w+$|errors\.(?:New|Is)$|fmt\.(?:Sprint|Errorf)|time\.(?:Now|Since|Time\.|Duration\.))/.test(
    name,
  );

/** Whether a function has the signature of an HTTP handler, for `net/http` or a common router. */
export function isHandler({ info }: Func): boolean {
  const [first, second, ...rest] = info?.node.type.params ?? [];
  if (first && !second) return /^\*?(?:gin\.Context|echo\.Context|fiber\.Ctx)$/.test(textOf(first.type));
  const [writer, request] = info?.signature.params ?? [];
  return (
    rest.length === 0 &&
    writer !== undefined &&
    request !== undefined &&
    libraryName(writer) === "net/http.ResponseWriter" &&
    libraryName(pointee(request)) === "net/http.Request"
  );
}
