import { readColumn } from "../../columns/read/read-column.js";
import { ValueMismatch } from "../../columns/value-mismatch.js";
import { writeColumn } from "../../columns/write/write-column.js";
import { SparkNodeError } from "../../errors.js";
import { STATE_FORMAT, stateHeader, stateTypeChanged } from "../../protocol/state-format.js";
import type { DataType } from "../../types/data-type.js";
import { parseType } from "../../types/parse-ddl.js";
import { packColumn, unpackColumn } from "./value-bytes.js";

/** Stored bytes depend on no setting. */
const OPTIONS = { largeVarTypes: false, timeZone: "UTC" };

/** A key's state to the bytes that Spark stores, and back. */
export class StateCodec {
  readonly #type: DataType;
  readonly #header: Buffer;

  constructor(readonly ddl: string) {
    this.#type = parseType(ddl);
    this.#header = stateHeader(this.#type);
  }

  /** Throws `ValueMismatch` for a value that does not fit. */
  encode(value: unknown): Buffer {
    if (value === null) {
      throw new ValueMismatch(this.#type, value, 0, "To keep no state, call state.remove().");
    }
    return packColumn(this.#header, writeColumn(this.#type, [value], OPTIONS));
  }

  decode(bytes: Buffer): unknown {
    const { length } = this.#header;
    if (bytes[0] > STATE_FORMAT) {
      throw new SparkNodeError(
        "ERR_FORMAT_VERSION",
        `The checkpoint has state in format ${bytes[0]}, and this worker reads up to format ` +
          `${STATE_FORMAT}. Upgrade spark-node to the release that wrote it.`,
      );
    }
    // Spark finds this first, unless its own check is turned off.
    if (!this.#header.equals(bytes.subarray(0, length))) throw stateTypeChanged(this.ddl);
    return readColumn(unpackColumn(this.#type, bytes.subarray(length)))[0];
  }
}
