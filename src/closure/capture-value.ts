import { encodeBundle, hashBundle } from "../protocol/bundle-format.js";
import { Capture } from "./capture.js";
import type { SizeLimit } from "./graph/graph-writer.js";
import { isJob } from "./imports/is-job.js";
import type { Linked } from "./imports/link-imports.js";
import { Origins } from "./imports/origins.js";
import { refreshPlatform } from "./imports/platform.js";
import { isUsersFile } from "./imports/resolve-import.js";
import { linkCapture } from "./link-capture.js";
import { joinCode } from "./mapped-code.js";
import { ownValue } from "./own-value.js";
import { noteBroadcastInstances } from "./plan/class-tests.js";
import { RUNTIME } from "./plan/plan-value.js";
import { outwardFrom, Refusal, type Place } from "./refusal.js";

export interface CapturedValue {
  /** An encoded bundle. */
  readonly bundle: Buffer;
  readonly hash: string;
  /** The broadcasts that the value refers to. */
  readonly broadcastIds: string[];
}

const FUNCTION_LIMIT: SizeLimit = {
  bytes: 256 * 2 ** 20,
  remedy: "Each task copies what a function holds. Send large data with spark.broadcast(value).",
};

/** The JVM holds a broadcast in one array, of under 2 GB. */
const BROADCAST_LIMIT: SizeLimit = {
  bytes: 2000 * 2 ** 20,
  remedy:
    "Split it among several broadcasts, keep it in typed arrays, or join a DataFrame instead.",
};

/**
 * Bundles a function or a broadcast's value with all that it refers to. `label` starts the path in
 * a refusal.
 *
 * The user's own code and data are copied as they are now. If something in one of the user's
 * modules cannot be, the walk starts again with that module imported, as packages always are.
 */
export function captureValue(value: unknown, label: string): CapturedValue {
  refreshPlatform();
  const root: Place = { parent: undefined, step: { label }, value };
  const isFunction = typeof value === "function" || typeof ownValue(value, "add") === "function";
  const limit = isFunction ? FUNCTION_LIMIT : BROADCAST_LIMIT;
  const origins = new Origins();
  const importedFiles = new Set<string>();
  let whyImported: Refusal | undefined;

  for (;;) {
    const capture = new Capture(origins, importedFiles, limit);
    try {
      capture.walk(root);
      const linked = linkCapture(capture, root, whyImported);
      const files = linked?.built.inputs.map(({ file }) => file).filter(isUsersFile) ?? [];
      if (files.every((file) => importedFiles.has(file))) {
        capture.liveBindings.check(files, capture);
        if (!isFunction) noteBroadcastInstances(capture.prototypes.keys());
        return assemble(capture, linked);
      }
      // What an imported module imports is evaluated too. A copy beside it would have its own state.
      for (const file of files) importedFiles.add(file);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const file = modulesLeadingTo(error, origins).find(
        (it) => !importedFiles.has(it) && !isJob(it),
      );
      if (file === undefined) throw error.toError();
      importedFiles.add(file);
      whyImported ??= error;
    }
  }
}

/** The user's modules that export the refused value, then those of the values on the way to it. */
function modulesLeadingTo({ place, mayImport }: Refusal, origins: Origins): string[] {
  if (!mayImport) return [];
  return [...outwardFrom(place)].flatMap(({ value }) => origins.filesExporting(value));
}

function assemble({ graph, broadcastIds }: Capture, linked: Linked | undefined): CapturedValue {
  const code = joinCode([
    ...(linked?.parts ?? []),
    { code: `const ${RUNTIME} = require("spark-node/revive"), __sparkNodeMakers = [` },
    ...Array.from(graph.makers.keys(), (maker) =>
      typeof maker === "string" ? { code: `${maker},` } : { ...maker, code: `${maker.code},` },
    ),
    { code: `]; module.exports = () => ${RUNTIME}.readGraph(__sparkNodeData, __sparkNodeMakers);` },
  ]);
  const bundle = encodeBundle({ ...code, data: graph.finish() });
  return { bundle, hash: hashBundle(bundle), broadcastIds: [...broadcastIds] };
}
