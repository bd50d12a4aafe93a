import type { Logger } from "pino";

/** Work that a receiver has begun and nobody waits for, so that stopping can. */
export class InHand {
  private readonly work = new Set<Promise<unknown>>();

  constructor(private readonly log: Logger) {}

  /** `failure` is logged if the work rejects. */
  add(work: Promise<unknown>, failure: string): void {
    const watched = work
      .catch((error: unknown) => {
        this.log.warn({ err: error }, failure);
      })
      .finally(() => this.work.delete(watched));
    this.work.add(watched);
  }

  async finish(): Promise<void> {
    while (this.work.size > 0) await Promise.all(this.work);
  }
}
