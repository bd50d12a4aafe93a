/** Shares a number of places among groups. Waiting groups are served in rotation, and none holds more than its share. */
export class Turns {
  private readonly held = new Map<string, number>();
  /** In the order in which the groups will be served. */
  private readonly waiting = new Map<string, Set<() => void>>();
  private free: number;

  constructor(
    places: number,
    private readonly share: number,
  ) {
    this.free = places;
  }

  /** Resolves to true with a place, which must be given back, or to false if none came within `patienceMs`. */
  take(group: string, patienceMs?: number): Promise<boolean> {
    return new Promise((resolve) => {
      const line = this.waiting.get(group) ?? new Set();
      let timer: NodeJS.Timeout | undefined;
      const admit = (): void => {
        clearTimeout(timer);
        resolve(true);
      };
      if (patienceMs !== undefined)
        timer = setTimeout(() => {
          line.delete(admit);
          if (line.size === 0) this.waiting.delete(group);
          resolve(false);
        }, patienceMs);
      this.waiting.set(group, line.add(admit));
      this.admitNext();
    });
  }

  giveBack(group: string): void {
    const held = (this.held.get(group) ?? 0) - 1;
    if (held > 0) this.held.set(group, held);
    else this.held.delete(group);
    this.free++;
    this.admitNext();
  }

  private admitNext(): void {
    if (this.free === 0) return;
    for (const [group, line] of this.waiting) {
      const held = this.held.get(group) ?? 0;
      const [admit] = line;
      if (!admit || held >= this.share) continue;
      line.delete(admit);
      this.waiting.delete(group);
      if (line.size > 0) this.waiting.set(group, line);
      this.held.set(group, held + 1);
      this.free--;
      admit();
      return;
    }
  }
}
