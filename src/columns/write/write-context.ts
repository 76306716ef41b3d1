import type { ArrowOptions } from "../batch.js";

/** Thrown by a writer whose batch has outgrown its bytes, and caught to try fewer rows. */
export class BatchTooLarge extends Error {}

/** What the writers of one batch share. */
export class WriteContext {
  readonly largeVarTypes: boolean;
  #bytesLeft: number;

  constructor(options: ArrowOptions, maxBytes: number) {
    this.largeVarTypes = options.largeVarTypes;
    this.#bytesLeft = maxBytes;
  }

  /** Call it before taking the memory. */
  reserve(bytes: number): void {
    this.#bytesLeft -= bytes;
    if (this.#bytesLeft < 0) throw new BatchTooLarge();
  }
}
