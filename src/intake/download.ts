export interface DownloadOptions {
  /** Such as `https://files.slack.com`. No request goes anywhere else, whether first or by a redirect. */
  origins: readonly string[];
  maxBytes: number;
  /** For the whole download, redirects included. */
  timeoutMs?: number;
  /** They are sent only to the origin of the first address. */
  headers?: Record<string, string>;
  signal?: AbortSignal | undefined;
}

/** Its message names the cause in words for the user, and never holds the address, which may be a secret. */
export class DownloadError extends Error {
  constructor(
    readonly reason: "origin" | "size" | "time" | "status" | "network",
    message: string,
    readonly status?: number,
  ) {
    super(message);
  }
}

const DEFAULT_TIMEOUT_MS = 10_000;
const MAX_REDIRECTS = 3;

/** Fetches an address that a stranger may have chosen. It rejects with a `DownloadError`, or with the signal's reason. */
export async function download(
  url: string,
  options: DownloadOptions,
): Promise<{ bytes: Uint8Array; contentType: string }> {
  const { timeoutMs = DEFAULT_TIMEOUT_MS, maxBytes } = options;
  const stop = new AbortController();
  const timer = setTimeout(() => {
    stop.abort(new DownloadError("time", `it took longer than the limit of ${timeoutMs / 1000} seconds`));
  }, timeoutMs);
  const signal = options.signal ? AbortSignal.any([options.signal, stop.signal]) : stop.signal;
  try {
    const response = await follow(url, options, signal);
    if (!response.ok) throw new DownloadError("status", `the server answered ${response.status}`, response.status);
    return { bytes: await bodyOf(response, maxBytes), contentType: response.headers.get("content-type") ?? "" };
  } catch (error) {
    signal.throwIfAborted();
    throw error instanceof DownloadError ? error : new DownloadError("network", "the server could not be reached");
  } finally {
    clearTimeout(timer);
    // This closes the connection of a body that was not read to its end.
    stop.abort();
  }
}

async function follow(url: string, { origins, headers = {} }: DownloadOptions, signal: AbortSignal): Promise<Response> {
  const allowed = (address: string, base?: URL): URL => {
    const target = URL.canParse(address, base?.href) ? new URL(address, base) : undefined;
    const isPlain = target && /^https?:$/.test(target.protocol) && target.username + target.password === "";
    if (isPlain && origins.some((origin) => new URL(origin).origin === target.origin)) return target;
    throw new DownloadError("origin", `it ${base ? "redirects to" : "is on"} a host that goreview does not fetch from`);
  };
  const first = allowed(url);
  for (let target = first, redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    const response = await fetch(target, {
      redirect: "manual",
      signal,
      headers: target.origin === first.origin ? headers : {},
    });
    const location = response.status >= 300 && response.status < 400 ? response.headers.get("location") : null;
    if (location === null) return response;
    await response.body?.cancel();
    target = allowed(location, target);
  }
  throw new DownloadError("status", `it redirects more than the limit of ${MAX_REDIRECTS} times`);
}

/** Counts the bytes as they are unpacked, since the stated length may be absent, wrong or that of a compressed body. */
async function bodyOf(response: Response, maxBytes: number): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let total = 0;
  for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
    total += chunk.length;
    if (total > maxBytes)
      throw new DownloadError("size", `it is past the limit of ${maxBytes.toLocaleString("en-US")} bytes`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
