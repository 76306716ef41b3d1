import { SparkNodeError } from "../errors.js";
import type { StatefulSettings } from "./stateful-settings.js";
import type { TryPolicy } from "./try-policy.js";

export type FunctionKind =
  "scalar" | "vector" | "aggregate" | "table" | "partition" | "group" | "cogroup";

/** Where a function's bundle is. A large one is sent once per executor, not with each task. */
export type BundleSource =
  | { readonly in: "command" }
  | { readonly in: "broadcast"; readonly id: string }
  /** A relative path starts at the folder of the worker's own file. */
  | { readonly in: "file"; readonly path: string };

export interface CommandHeader {
  readonly kind: FunctionKind;
  readonly name: string;
  /** The result type or schema, as DDL. */
  readonly returns: string;
  readonly skipNulls: boolean;
  readonly concurrency: number;
  readonly arrow: boolean;
  readonly policy?: TryPolicy;
  readonly stateful?: StatefulSettings;
  /** Set for an aggregate that has `merge`. */
  readonly merges?: true;
  /** SHA-256 of the encoded bundle, in hex. */
  readonly bundleHash: string;
  readonly bundleSource: BundleSource;
  /** Set when the bundle holds a whole module: the export that is this function. */
  readonly exportName?: string;
  /** Trailing arguments that the caller added for Spark's sake; the function never sees them. */
  readonly spareArguments?: number;
}

/** What Spark carries, unread, from the driver to each task: one function. */
export interface Command {
  readonly header: CommandHeader;
  /** The encoded bundle if it is in the command, and empty otherwise. */
  readonly bundle: Uint8Array;
}

/** Only a command with a policy or state is written in format 2, so that an old worker refuses it. */
export const COMMAND_FORMAT = 2;

const FUSED_WITH_PYTHON =
  "Spark put a spark-node function and a Python one in the same worker. If ours is directly " +
  "inside or around an iterator pandas UDF in SQL, wrap it as element_at(array(f(x)), 1), or use " +
  "the DataFrame form udfs.f(...). If both are aggregates in one agg() or window, compute them " +
  "apart and join the results.";

// Python unpickles up to the final dot and no further, so a Python worker that is handed one of
// our commands raises the refusal above.
const PICKLE = `cbuiltins\nexec\n(Vraise RuntimeError("[ERR_FUSED_WITH_PYTHON] ${FUSED_WITH_PYTHON}")\ntR.`;
const MAGIC = Buffer.from("\0spark-node command\0");
const MAGIC_SEARCH_BYTES = 2048;

export function encodeCommand({ header, bundle }: Command): Buffer {
  const json = Buffer.from(JSON.stringify(header));
  const numbers = Buffer.alloc(8);
  numbers.writeUInt32BE(header.policy || header.stateful ? COMMAND_FORMAT : 1, 0);
  numbers.writeUInt32BE(json.length, 4);
  return Buffer.concat([Buffer.from(PICKLE), MAGIC, numbers, json, bundle]);
}

export function decodeCommand(bytes: Buffer): Command {
  const magicAt = bytes.subarray(0, MAGIC_SEARCH_BYTES).indexOf(MAGIC);
  if (magicAt < 0) throw new SparkNodeError("ERR_FUSED_WITH_PYTHON", FUSED_WITH_PYTHON);
  const headerAt = magicAt + MAGIC.length + 8;
  if (headerAt > bytes.length) throw damaged("it ends before its header");
  const format = bytes.readUInt32BE(headerAt - 8);
  if (format < 1 || format > COMMAND_FORMAT) {
    throw new SparkNodeError(
      "ERR_FORMAT_VERSION",
      `The function is in command format ${format}, and this worker reads up to format ` +
        `${COMMAND_FORMAT}. Upgrade the worker (or the sidecar's image) to the spark-node ` +
        "release that built the function.",
    );
  }
  const bundleAt = headerAt + bytes.readUInt32BE(headerAt - 4);
  if (bundleAt > bytes.length) throw damaged("it ends inside its header");
  return {
    header: parseHeader(bytes.toString("utf8", headerAt, bundleAt)),
    bundle: bytes.subarray(bundleAt),
  };
}

function parseHeader(json: string): CommandHeader {
  let header: Partial<CommandHeader> | null;
  try {
    header = JSON.parse(json) as Partial<CommandHeader> | null;
  } catch {
    throw damaged("its header is not JSON");
  }
  const texts = [header?.kind, header?.name, header?.returns, header?.bundleHash];
  if (header?.stateful) texts.push(header.stateful.state);
  const isWhole =
    [...texts, header?.bundleSource?.in].every((text) => typeof text === "string") &&
    (header?.concurrency ?? 0) >= 1;
  if (!isWhole) throw damaged("its header lacks a field");
  return header as CommandHeader;
}

function damaged(reason: string): SparkNodeError {
  return new SparkNodeError(
    "ERR_PROTOCOL",
    `The function's command is damaged: ${reason}. Build or submit it again.`,
  );
}
