import { SparkNodeError } from "../../errors.js";
import { definitionOf } from "../../functions/definition.js";
import { executorFiles } from "../../functions/executor-files.js";
import { hashBundle } from "../../protocol/bundle-format.js";
import { decodeCommand, type Command, type CommandHeader } from "../../protocol/command.js";
import { capturedType } from "../../types/captured-type.js";
import type { DataType } from "../../types/data-type.js";
import { parseSchema, parseType } from "../../types/parse-ddl.js";
import { broadcastBytes, prepareBroadcasts } from "../broadcasts.js";
import { describeThrown, TaskFailure } from "../failure.js";
import { ResultKeeper } from "../kinds/result-keeper.js";
import { besideWorker } from "./beside-worker.js";
import { cachedBundle, loadBundle, type LoadedBundle } from "./load-bundle.js";

/** One function, ready to be called for one task. */
export interface LoadedFunction extends CommandHeader {
  /** The user's function; for an aggregate, the object of `init`, `add`, `merge` and `finish`. */
  readonly fn: unknown;
  readonly retryIf?: (error: unknown) => unknown;
  /** Of what the function gives, and of its column, which may have the error beside that. */
  readonly type: DataType;
  readonly columnType: DataType;
  readonly keeper: ResultKeeper;
  /** Where its relative paths start, if it has included files. */
  readonly workingFolder?: string;
}

export async function loadFunction(
  bytes: Buffer,
  onEnter: (name: string) => void,
): Promise<LoadedFunction> {
  const command = decodeCommand(bytes);
  const { header } = command;
  const givesValue = ["scalar", "vector", "aggregate"].includes(header.kind);
  const type = givesValue ? parseType(header.returns) : parseSchema(header.returns);
  onEnter(header.name);
  try {
    const bundle = cachedBundle(header.bundleHash) ?? (await loadNew(command));
    await prepareBroadcasts();
    return {
      ...header,
      type,
      columnType: header.policy?.onError === "capture" ? capturedType(type) : type,
      ...pick(bundle.instantiate(), header),
      keeper: new ResultKeeper(type, header.stateful !== undefined),
      workingFolder: bundle.workingFolder,
    };
  } catch (thrown) {
    const code = thrown instanceof SparkNodeError ? thrown.code : "ERR_LOAD_FAILED";
    throw new TaskFailure(code, `Loading ${header.name} threw ${describeThrown(thrown)}`);
  }
}

/** A command's encoded bundle, from wherever it is kept. */
export function bundleBytes({ header: { bundleSource }, bundle }: Command): Buffer {
  switch (bundleSource.in) {
    case "command":
      return Buffer.from(bundle.buffer, bundle.byteOffset, bundle.length);
    case "broadcast":
      return broadcastBytes(bundleSource.id);
    case "file":
      return executorFiles().read(besideWorker(bundleSource.path));
  }
}

function loadNew(command: Command): Promise<LoadedBundle> {
  const { bundleHash } = command.header;
  const bytes = bundleBytes(command);
  if (hashBundle(bytes) === bundleHash) return loadBundle(bytes, bundleHash);
  throw new SparkNodeError(
    "ERR_PROTOCOL",
    "The function's code is not what the driver sent. Build or submit it again.",
  );
}

function pick(
  value: unknown,
  { exportName, policy }: CommandHeader,
): Pick<LoadedFunction, "fn" | "retryIf"> {
  if (exportName === undefined) {
    const [fn, retryIf] = (policy?.hasRetryIf ? value : [value]) as [
      unknown,
      LoadedFunction["retryIf"],
    ];
    return { fn, retryIf };
  }
  const definition = definitionOf((value as Record<string, unknown>)[exportName]);
  if (definition) return { fn: definition.fn, retryIf: definition.retryIf };
  throw new SparkNodeError(
    "ERR_LOAD_FAILED",
    `On this executor, the module's export ${exportName} is not a spark-node function. ` +
      "Make its exports the same wherever it runs.",
  );
}
