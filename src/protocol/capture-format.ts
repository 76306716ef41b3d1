import { createHash } from "node:crypto";
import { SparkNodeError } from "../errors.js";
import type { SparkLine } from "./spark-lines.js";
import type { TaskIdentity } from "./task-identity.js";
import type { Call, TaskPlan } from "./task-plan.js";

/** A failed task, with all that is needed to run it again on a machine with no Spark. */
export interface Capture<Bytes = Buffer> {
  readonly sparkLine: SparkLine;
  /** The error as Spark was told it. */
  readonly error: string;
  readonly identity: TaskIdentity;
  /** No command in it refers to a file. */
  readonly plan: Omit<TaskPlan, "calls"> & {
    readonly calls: readonly (Omit<Call, "commands"> & { readonly commands: readonly Bytes[] })[];
  };
  readonly broadcasts: readonly { readonly id: string; readonly bytes: Bytes }[];
  /** What the task asked `sparkFile` for. */
  readonly files: readonly { readonly name: string; readonly bytes: Bytes }[];
  /** The failing batch or group, as `sparkLine` would send it after a task's header. */
  readonly input: Bytes;
  /** What was too big to keep, in words. */
  readonly omitted: readonly string[];
}

type Span = [offset: number, length: number];

export const CAPTURE_FORMAT = 1;

const MAGIC = "SNCP";
const DIGEST_AT = 12;
const JSON_AT = DIGEST_AT + 32;

/**
 * The magic, the format, the JSON's length, a SHA-256 of the rest, the JSON, and then the blobs.
 * In the JSON each blob is `[offset, length]`.
 */
export function encodeCapture(capture: Capture): Buffer {
  const blobs: Buffer[] = [];
  let size = 0;
  const stored = mapBlobs<Buffer, Span>(capture, (bytes) => {
    blobs.push(bytes);
    size += bytes.length;
    return [size - bytes.length, bytes.length];
  });
  const json = Buffer.from(JSON.stringify(stored));
  const file = Buffer.concat([Buffer.alloc(JSON_AT), json, ...blobs]);
  file.write(MAGIC, 0, "latin1");
  file.writeUInt32BE(CAPTURE_FORMAT, 4);
  file.writeUInt32BE(json.length, 8);
  digest(file).copy(file, DIGEST_AT);
  return file;
}

export function decodeCapture(file: Buffer): Capture {
  if (file.length < JSON_AT || file.toString("latin1", 0, 4) !== MAGIC) {
    throw invalid("This is not a task capture. Give a file from spark.node.capture.dir.");
  }
  const format = file.readUInt32BE(4);
  if (format !== CAPTURE_FORMAT) {
    throw new SparkNodeError(
      "ERR_FORMAT_VERSION",
      `The capture is in format ${format}, and this spark-node reads format ${CAPTURE_FORMAT}. ` +
        "Upgrade spark-node.",
    );
  }
  const blobsAt = JSON_AT + file.readUInt32BE(8);
  try {
    if (digest(file).equals(file.subarray(DIGEST_AT, JSON_AT))) {
      const stored = JSON.parse(file.toString("utf8", JSON_AT, blobsAt)) as Capture<Span>;
      return mapBlobs(stored, ([at, length]) => file.subarray(blobsAt + at, blobsAt + at + length));
    }
  } catch {
    // Refused below.
  }
  throw invalid("The capture is damaged or cut short. Copy it again, as a binary file.");
}

function mapBlobs<From, To>(capture: Capture<From>, map: (blob: From) => To): Capture<To> {
  const { plan, broadcasts, files, input } = capture;
  const calls = plan.calls.map((call) => ({ ...call, commands: call.commands.map((c) => map(c)) }));
  return {
    ...capture,
    plan: { ...plan, calls },
    broadcasts: broadcasts.map(({ id, bytes }) => ({ id, bytes: map(bytes) })),
    files: files.map(({ name, bytes }) => ({ name, bytes: map(bytes) })),
    input: map(input),
  };
}

function digest(file: Buffer): Buffer {
  return createHash("sha256").update(file.subarray(JSON_AT)).digest();
}

function invalid(message: string): SparkNodeError {
  return new SparkNodeError("ERR_INVALID_CAPTURE", message);
}
