import { EventEmitter } from "node:events";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { PGlite } from "@electric-sql/pglite";
import type { PgPool, PgPoolClient, PgQueryResult } from "bullmq";

/** Makes PGlite's one session look like the `pg` pool that BullMQ's Postgres backend expects. */
export class PglitePool extends EventEmitter implements PgPool {
  private readonly clients = new Set<EventEmitter>();
  private last: Promise<unknown> = Promise.resolve();

  constructor(private readonly db: PGlite) {
    super();
    // Each queue and each worker listens for errors.
    this.setMaxListeners(0);
    db.onNotification((channel, payload) => {
      for (const client of this.clients) client.emit("notification", { channel, payload });
    });
  }

  /** PGlite runs on this thread, so each query gets its own turn of the event loop, and a burst blocks no timer. */
  query<Row>(sql: string, values?: readonly unknown[]): Promise<PgQueryResult<Row>> {
    const result = this.last.then(() => nextTurn()).then(() => this.run<Row>(sql, values));
    this.last = result.catch(() => undefined);
    return result;
  }

  connect(): Promise<PgPoolClient> {
    const client: EventEmitter & PgPoolClient = Object.assign(new EventEmitter(), {
      query: this.query.bind(this),
      release: () => void this.clients.delete(client),
    });
    this.clients.add(client);
    return Promise.resolve(client);
  }

  async end(): Promise<void> {
    await this.last;
    await this.db.close();
  }

  private async run<Row>(sql: string, values: readonly unknown[] = []): Promise<PgQueryResult<Row>> {
    // Only `exec` takes several statements, as the migrations have.
    const result = values.length > 0 ? await this.db.query(sql, [...values]) : (await this.db.exec(sql)).at(-1);
    const rows = (result?.rows ?? []) as Row[];
    return { rows, rowCount: Math.max(result?.affectedRows ?? 0, rows.length) };
  }
}
