import { createHash } from "node:crypto";
import { SparkNodeError } from "../errors.js";
import type { Project } from "./project-format.js";

/**
 * A value with all the code that it needs: a function, a module or a broadcast's value.
 *
 * `code` is the body of a function of `BUNDLE_PARAMETERS`, run once in each worker. It sets
 * `module.exports` to a function that gives the value; the worker calls that once for each task.
 * With a project, it may set a promise of that function.
 */
export interface Bundle {
  readonly code: string;
  /** A version 3 source map from `code` to the user's files, as JSON; may be empty. */
  readonly sourceMap: string;
  /** Captured data that is too bulky to be code. */
  readonly data: Uint8Array;
  /** The packages, modules and files that the code needs. */
  readonly project?: Project;
}

export const BUNDLE_PARAMETERS = [
  "module",
  "exports",
  "require",
  "__sparkNodeData",
  "__sparkNodeProject",
] as const;
/** A bundle with no project is written in format 1, which every worker reads. */
export const BUNDLE_FORMAT = 2;

const MAGIC = "SNBL";
export const BUNDLE_HEADER_BYTES = 20;

export function encodeBundle(bundle: Bundle): Buffer {
  const code = Buffer.from(bundle.code);
  const { project } = bundle;
  const sourceMap = Buffer.from(
    project ? JSON.stringify({ sourceMap: bundle.sourceMap, project }) : bundle.sourceMap,
  );
  const header = Buffer.alloc(BUNDLE_HEADER_BYTES);
  header.write(MAGIC, 0, "latin1");
  header.writeUInt32BE(project ? BUNDLE_FORMAT : 1, 4);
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
  if (format < 1 || format > BUNDLE_FORMAT) {
    throw new SparkNodeError(
      "ERR_FORMAT_VERSION",
      `The code is in bundle format ${format}, and this worker reads up to format ${BUNDLE_FORMAT}. ` +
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
  const description = bytes.toString("utf8", mapAt, dataAt);
  return {
    code: bytes.toString("utf8", BUNDLE_HEADER_BYTES, mapAt),
    ...(hasProject(bytes) ? parseDescription(description) : { sourceMap: description }),
    data: bytes.subarray(dataAt),
  };
}

export function hasProject(encoded: Buffer): boolean {
  return encoded.length >= BUNDLE_HEADER_BYTES && encoded.readUInt32BE(4) === BUNDLE_FORMAT;
}

function parseDescription(json: string): Pick<Bundle, "sourceMap" | "project"> {
  try {
    const { sourceMap, project } = JSON.parse(json) as Bundle;
    return { sourceMap, project };
  } catch {
    throw damaged();
  }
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
