import { SparkNodeError } from "../../errors.js";
import type { ArrowOptions } from "../batch.js";

/** One row cannot be split. Arrow's 32-bit offsets end at 2 GiB, as do Spark's rows. */
export const MAX_ROW_BYTES = 2_000_000_000;

/** A batch has outgrown its bytes. The user sees this only where there are no fewer rows to try. */
export class BatchTooLarge extends SparkNodeError {
  constructor(maxBytes: number) {
    super(
      "ERR_TOO_LARGE",
      `One row needs more than ${maxBytes} bytes, which is too much for Spark. ` +
        "Spread the value over several rows.",
    );
  }
}

/** What the writers of one batch share. */
export class WriteContext {
  readonly largeVarTypes: boolean;
  bytesUsed = 0;

  constructor(
    options: ArrowOptions,
    private readonly maxBytes: number,
  ) {
    this.largeVarTypes = options.largeVarTypes;
  }

  /** Throws unless this many more bytes would fit. */
  expect(bytes: number): void {
    if (this.bytesUsed + bytes > this.maxBytes) throw new BatchTooLarge(this.maxBytes);
  }

  /** Call it before taking the memory. */
  reserve(bytes: number): void {
    this.expect(bytes);
    this.bytesUsed += bytes;
  }
}
