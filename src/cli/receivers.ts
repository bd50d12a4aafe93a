import { setTimeout as sleep } from "node:timers/promises";
import type { Adapter, Receiving } from "../../jobs/adapter.js";
import { describeError } from "../../jobs/errors.js";
import type { JobQueue } from "../../jobs/job-queue.js";
import { backoffMs } from "../../jobs/limits.js";
import type { WebServer } from "../web/server.js";

/** Starts each platform's receiver on its own, so that a bad token or an outage on one leaves the others running. */
export class Receivers {
  /** Whether each platform has started. */
  readonly states = new Map<string, boolean>();
  private readonly started: Receiving[] = [];
  private isStopping = false;

  constructor(
    private readonly queue: JobQueue,
    private readonly server: WebServer,
  ) {}

  /** Resolves after the first try. If that fails, the tries go on in the background. */
  async start(platform: string, adapter: Adapter, failures = 0): Promise<void> {
    const receiver = this.queue.receiver(platform);
    this.setState(platform, false);
    try {
      const receiving = await adapter.receive(receiver);
      if (this.isStopping) return await receiving.stop?.();
      this.started.push(receiving);
      this.server.mount(receiving.routes ?? {});
      this.setState(platform, true);
      receiver.log.info("receiving");
    } catch (error) {
      // No request has been read yet, so the message cannot quote anybody's code.
      const cause = error instanceof Error ? error.message : describeError(error);
      receiver.log.error({ cause }, "could not start; trying again (`goreview doctor` checks the credentials)");
      void sleep(backoffMs(failures + 1), undefined, { ref: false }).then(async () => {
        if (!this.isStopping) await this.start(platform, adapter, failures + 1);
      });
    }
  }

  async stop(): Promise<void> {
    this.isStopping = true;
    await Promise.allSettled(this.started.map(async (receiving) => receiving.stop?.()));
  }

  private setState(platform: string, isUp: boolean): void {
    this.states.set(platform, isUp);
    this.queue.metrics.platformUp.set({ platform }, Number(isUp));
    this.server.awaitsRoutes = [...this.states.values()].includes(false);
  }
}
