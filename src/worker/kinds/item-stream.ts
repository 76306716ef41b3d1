/**
 * What a function iterates over with `for await`: items that arrive some at a time. It costs one
 * promise for each item, where an async generator costs three. Leaving a loop early does not end
 * it, so a function may read a header row in one loop and the rest in another.
 */
export class ItemStream<Item> implements AsyncIterableIterator<Item> {
  readonly #fetch: () => Promise<readonly Item[] | undefined>;
  #items: readonly Item[] = [];
  #position = 0;
  #isEnded = false;
  #fetching: Promise<void> | undefined;

  /** `fetch` gives the next items, or undefined at the end. It is never called twice at once. */
  constructor(fetch: () => Promise<readonly Item[] | undefined>) {
    this.#fetch = fetch;
  }

  /** The item that was last handed out, for errors. */
  get latest(): Item | undefined {
    return this.#items[this.#position - 1];
  }

  next(): Promise<IteratorResult<Item, undefined>> {
    if (this.#position < this.#items.length) {
      return Promise.resolve({ done: false, value: this.#items[this.#position++] });
    }
    if (this.#isEnded) return Promise.resolve({ done: true, value: undefined });
    this.#fetching ??= this.#refill();
    return this.#fetching.then(() => this.next());
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  /** Ends the stream once its function is done, so that a stray reader cannot take later input. */
  async close(): Promise<void> {
    this.#isEnded = true;
    await this.#fetching;
  }

  /** A failed fetch stays in `#fetching`, so a function that swallows the error still fails. */
  async #refill(): Promise<void> {
    const items = await this.#fetch();
    if (!items) this.#isEnded = true;
    else if (items.length > 0) [this.#items, this.#position] = [items, 0];
    this.#fetching = undefined;
  }
}
