import type { FunctionDefinition } from "./definition.js";
import { encodeCommand, type BundleSource, type CommandHeader } from "../protocol/command.js";

export interface CommandBundle {
  readonly hash: string;
  readonly source: BundleSource;
  /** The encoded bundle. It is sent only when `source` says that it is in the command. */
  readonly bytes?: Uint8Array;
}

/** The bytes that Spark carries to each task of one function. */
export function makeCommand(
  definition: FunctionDefinition,
  name: string,
  bundle: CommandBundle,
  extra: Pick<CommandHeader, "exportName" | "spareArguments"> = {},
): Buffer {
  const { kind, returns, skipNulls, concurrency, arrow, policy, stateful } = definition;
  const inlined = bundle.source.in === "command" ? bundle.bytes : undefined;
  return encodeCommand({
    header: {
      kind,
      name,
      returns,
      skipNulls,
      concurrency,
      arrow,
      policy,
      stateful,
      merges: definition.merges,
      bundleHash: bundle.hash,
      bundleSource: bundle.source,
      ...extra,
    },
    bundle: inlined ?? new Uint8Array(),
  });
}
