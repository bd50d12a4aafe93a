import { TemporaryFailure } from "./errors.js";

/** Stops waiting for the work after `ms`, or when `outer` aborts. The work goes on unless it heeds its signal. */
export async function withTimeout<T>(
  ms: number,
  work: (signal: AbortSignal) => Promise<T>,
  outer?: AbortSignal,
): Promise<T> {
  outer?.throwIfAborted();
  const controller = new AbortController();
  const aborted = new Promise<never>((_, reject) => {
    controller.signal.onabort = () => {
      reject(controller.signal.reason as Error);
    };
  });
  const timer = setTimeout(() => {
    controller.abort(new TemporaryFailure(`no answer within the limit of ${ms / 1000} s`));
  }, ms);
  const forward = (): void => {
    controller.abort(outer?.reason);
  };
  outer?.addEventListener("abort", forward);
  try {
    return await Promise.race([work(controller.signal), aborted]);
  } finally {
    clearTimeout(timer);
    outer?.removeEventListener("abort", forward);
  }
}
