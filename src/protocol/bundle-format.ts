import { createHash } from "node:crypto";
import { SparkNodeError } from "../errors.js";

/**
 * A value with all the code that it needs: a function, a module or a broadcast's value.
 *
 * `code` is the body of a function of `BUNDLE_PARAMETERS`, run once in each worker. It sets
 * `module.exports` to a function that gives the value; the worker calls that once for each task.
 */
export interface Bundle {
  readonly code: string;
  /** A version 3 source map from `code` to the user's files, as JSON; may be empty. */
  readonly sourceMap: string;
  /** Captured data that is too bulky to be code. */
  readonly data: Uint8Array;
}

export const BUNDLE_PARAMETERS = ["module", "exports", "require", "__sparkNodeData"] as const;
export const BUNDLE_FORMAT = 1;

const MAGIC = "SNBL";
export const BUNDLE_HEADER_BYTES = 20;

export function encodeBundle(bundle: Bundle): Buffer {
  const code = Buffer.from(bundle.code);
  const sourceMap = Buffer.from(bundle.sourceMap);
  const header = Buffer.alloc(BUNDLE_HEADER_BYTES);
  header.write(MAGIC, 0, "latin1");
  header.writeUInt32BE(BUNDLE_FORMAT, 4);
  header.writeUInt32BE(code.length, 8);
  header.writeUInt32BE(sourceMap.length, 12);
  header.writeUInt32BE(bundle.data.length, 16);
  return Buffer.concat([header, code, sourceMap, bundle.data]);
}

/** The size of a whole bundle, from its header. Encrypted broadcasts come with no other length. */
export function bundleLength(bytes: Buffer): number {
  if (bytes.length < BUNDLE_HEADER_BYTES || bytes.toString("latin1", 0, 4) !== MAGIC)
    throw damaged();
  const format = bytes.readUInt32BE(4);
  if (format !== BUNDLE_FORMAT) {
    throw new SparkNodeError(
      "ERR_FORMAT_VERSION",
      `The code is in bundle format ${format}, and this worker reads format ${BUNDLE_FORMAT}. ` +
        "Upgrade the worker (or the sidecar's image) to the spark-node release that built it.",
    );
  }
  const sections = bytes.readUInt32BE(8) + bytes.readUInt32BE(12) + bytes.readUInt32BE(16);
  return BUNDLE_HEADER_BYTES + sections;
}

export function decodeBundle(bytes: Buffer): Bundle {
  if (bundleLength(bytes) !== bytes.length) throw damaged();
  const mapAt = BUNDLE_HEADER_BYTES + bytes.readUInt32BE(8);
  const dataAt = mapAt + bytes.readUInt32BE(12);
  return {
    code: bytes.toString("utf8", BUNDLE_HEADER_BYTES, mapAt),
    sourceMap: bytes.toString("utf8", mapAt, dataAt),
    data: bytes.subarray(dataAt),
  };
}

export function hashBundle(encoded: Uint8Array): string {
  return createHash("sha256").update(encoded).digest("hex");
}

function damaged(): SparkNodeError {
  return new SparkNodeError(
    "ERR_PROTOCOL",
    "A bundle of code is damaged or cut short. Build or submit it again.",
  );
}
