/** Keeps the most recently used values, up to a count and a total weight. The newest always stays. */
export class BoundedCache<Value> {
  readonly #entries = new Map<string, { value: Value; weight: number }>();
  #weight = 0;

  constructor(private readonly limits: { entries: number; weight?: number }) {}

  get(key: string): Value | undefined {
    const entry = this.#entries.get(key);
    // A Map iterates in order of insertion, so this makes the entry the newest.
    if (entry && this.#entries.delete(key)) this.#entries.set(key, entry);
    return entry?.value;
  }

  /** Adds a value under a key that is not yet in the cache. */
  add(key: string, value: Value, weight = 0): Value {
    this.#entries.set(key, { value, weight });
    this.#weight += weight;
    const { entries, weight: maxWeight = Infinity } = this.limits;
    for (const [oldest, entry] of this.#entries) {
      if (oldest === key || (this.#entries.size <= entries && this.#weight <= maxWeight)) break;
      this.#entries.delete(oldest);
      this.#weight -= entry.weight;
    }
    return value;
  }
}
