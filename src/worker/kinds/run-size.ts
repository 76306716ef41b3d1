const FIRST = 16;
const MOST = 4096;
const TARGET_BYTES = 4 * 1024 * 1024;

/** How many results to gather before they are sent. It starts small, so huge ones never pile up. */
export class RunSize {
  count = FIRST;

  /** Learns from a run that was sent. */
  adapt(count: number, bytes: number): void {
    const fitting = Math.ceil((TARGET_BYTES * count) / (bytes + 1));
    this.count = Math.min(fitting, Math.max(this.count, count * 4), MOST);
  }
}
