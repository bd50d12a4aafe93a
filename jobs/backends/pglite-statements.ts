import { parse, protocol, type PGlite, type Results } from "@electric-sql/pglite";

const { serialize } = protocol;

/** PGlite's own `query` parses and plans each time, in six calls. For the queue's short queries that is most of the cost. */
export class PreparedStatements {
  private readonly known = new Map<string, { name: string; types: number[] }>();

  constructor(private readonly db: PGlite) {}

  /** Calls must not overlap. */
  async run(text: string, values: readonly unknown[]): Promise<Results | undefined> {
    const { name, types } = this.known.get(text) ?? (await this.prepare(text));
    const texts = values.map((value, at) =>
      value === null || value === undefined ? null : (this.db.serializers[types[at] ?? 0] ?? String)(value),
    );
    const answer = await this.send(
      serialize.bind({ statement: name, values: texts }),
      serialize.describe({ type: "P" }),
      serialize.execute({}),
    );
    return parse.parseResults(answer, this.db.parsers)[0];
  }

  private async prepare(text: string): Promise<{ name: string; types: number[] }> {
    const name = `statement_${this.known.size}`;
    const answer = await this.send(serialize.parse({ name, text }), serialize.describe({ type: "S", name }));
    const statement = { name, types: parse.parseDescribeStatementResults(answer) };
    this.known.set(text, statement);
    return statement;
  }

  private send(...messages: Uint8Array[]): ReturnType<PGlite["execProtocolStream"]> {
    return this.db.execProtocolStream(Buffer.concat([...messages, serialize.sync()]));
  }
}
