import { EventEmitter } from "node:events";
import type { PgPool, PgPoolClient, PgQueryResult } from "bullmq";
import type { Line, PgliteSession } from "./pglite-session.js";

/** Makes one line of PGlite's session look like the `pg` pool that BullMQ's Postgres backend expects. */
export class PglitePool extends EventEmitter implements PgPool {
  private readonly clients = new Set<EventEmitter>();

  constructor(
    private readonly session: PgliteSession,
    private readonly line: Line,
  ) {
    super();
    // Each queue and each worker listens for errors.
    this.setMaxListeners(0);
    session.db.onNotification((channel, payload) => {
      for (const client of this.clients) client.emit("notification", { channel, payload });
    });
  }

  query<Row>(sql: string, values: readonly unknown[] = []): Promise<PgQueryResult<Row>> {
    return this.session.query(this.line, sql, values);
  }

  connect(): Promise<PgPoolClient> {
    const client: EventEmitter & PgPoolClient = Object.assign(new EventEmitter(), {
      query: this.query.bind(this),
      release: () => void this.clients.delete(client),
    });
    this.clients.add(client);
    return Promise.resolve(client);
  }

  /** The session is not this pool's to close. */
  end(): Promise<void> {
    return Promise.resolve();
  }
}
