const CLEAR_LINE = "\r\x1b[K";
const QUIET_AT_FIRST_MS = 500;
const REDRAW_MS = 100;

/** One line on a terminal that says how far a long review has come. Elsewhere it writes nothing. */
export class Progress {
  private folders = 0;
  private bytes = 0;
  private nextDraw = Date.now() + QUIET_AT_FIRST_MS;
  private isDrawn = false;

  constructor(
    private readonly allFolders: number,
    private readonly allBytes: number,
  ) {
    // The largest folders come first, so the first step of a large review is a long one.
    if (allFolders > 1 && allBytes > 1_000_000) this.draw();
  }

  advance(bytes: number): void {
    this.folders++;
    this.bytes += bytes;
    if (Date.now() >= this.nextDraw && this.folders < this.allFolders) this.draw();
  }

  clear(): void {
    if (this.isDrawn) process.stderr.write(CLEAR_LINE);
  }

  private draw(): void {
    if (!process.stderr.isTTY || process.env.TERM === "dumb") return;
    const percent = Math.floor((100 * this.bytes) / Math.max(1, this.allBytes));
    process.stderr.write(`${CLEAR_LINE}Reviewing: ${percent}%, ${this.folders} of ${this.allFolders} folders`);
    this.isDrawn = true;
    this.nextDraw = Date.now() + REDRAW_MS;
  }
}
