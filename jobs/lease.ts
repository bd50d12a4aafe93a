import type { Store } from "./backends/backend.js";
import { storeKeys } from "./envelope.js";
import { LOCK_MS } from "./limits.js";

/**
 * Holds a key for one job until the returned function is called; undefined if another job holds it. A dead worker's
 * lease lapses by itself, and so can a live one's during an outage, which calls `onLost`.
 */
export async function takeLease(
  store: Store,
  key: string,
  jobId: string,
  onLost: () => void,
): Promise<(() => Promise<void>) | undefined> {
  const claim = (): Promise<boolean> => store.claim(storeKeys.lease(key), jobId, LOCK_MS);
  if (!(await claim())) return undefined;
  const renewal = setInterval(() => {
    claim().then(
      (isHeld) => {
        if (!isHeld) onLost();
      },
      // While the store is down, nobody else can take the lease either.
      () => undefined,
    );
  }, LOCK_MS / 4).unref();
  return async () => {
    clearInterval(renewal);
    await store.release(storeKeys.lease(key), jobId).catch(() => undefined);
  };
}
