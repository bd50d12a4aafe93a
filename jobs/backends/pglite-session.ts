import { setImmediate as nextTurn } from "node:timers/promises";
import type { PGlite } from "@electric-sql/pglite";
import type { PgQueryResult } from "bullmq";
import { PreparedStatements } from "./pglite-statements.js";

/** A request has seconds to be acknowledged, while a stored job can wait. */
export type Line = "requests" | "jobs";

/** PGlite runs on this thread, and may hold it this long before timers and sockets get their turn. */
const TURN_MS = 5;

/** While requests keep coming, jobs get a query in one turn of this many, which keeps their locks renewed. */
const TURNS_PER_JOB_QUERY = 4;

/** PGlite's one session, which runs one query at a time. */
export class PgliteSession {
  private readonly lines: Record<Line, (() => Promise<void>)[]> = { requests: [], jobs: [] };
  private readonly statements: PreparedStatements;
  private serving: Promise<void> | undefined;

  constructor(readonly db: PGlite) {
    this.statements = new PreparedStatements(db);
  }

  query<Row>(line: Line, sql: string, values: readonly unknown[]): Promise<PgQueryResult<Row>> {
    return new Promise((resolve, reject) => {
      this.lines[line].push(() => this.run<Row>(sql, values).then(resolve, reject));
      this.serving ??= this.serve();
    });
  }

  async close(): Promise<void> {
    await this.serving;
    await this.db.close();
  }

  private async serve(): Promise<void> {
    const { requests, jobs } = this.lines;
    for (let turn = 1; requests.length + jobs.length > 0; turn++) {
      await nextTurn();
      if (requests.length === 0 || turn % TURNS_PER_JOB_QUERY === 0) await jobs.shift()?.();
      const end = performance.now() + TURN_MS;
      while (requests.length > 0 && performance.now() < end) await requests.shift()?.();
    }
    this.serving = undefined;
  }

  private async run<Row>(sql: string, values: readonly unknown[]): Promise<PgQueryResult<Row>> {
    // Only `exec` takes several statements, as the migrations have.
    const result = values.length > 0 ? await this.statements.run(sql, values) : (await this.db.exec(sql)).at(-1);
    const rows = (result?.rows ?? []) as Row[];
    return { rows, rowCount: Math.max(result?.affectedRows ?? 0, rows.length) };
  }
}
