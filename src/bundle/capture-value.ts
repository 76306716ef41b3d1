import { encodeBundle, hashBundle } from "../protocol/bundle-format.js";
import { Capture } from "./capture.js";
import type { SizeLimit } from "./graph/graph-writer.js";
import { isJob } from "./imports/is-job.js";
import { linkImports, type Linked } from "./imports/link-imports.js";
import { Origins } from "./imports/origins.js";
import { refreshPlatform } from "./imports/platform.js";
import { isUsersFile, type Import } from "./imports/resolve-import.js";
import { reviewImports } from "./imports/review-imports.js";
import { userScripts } from "./inspect/scripts.js";
import { joinCode, type MappedCode } from "./mapped-code.js";
import { ownValue } from "./own-value.js";
import { RUNTIME } from "./plan/plan-value.js";
import { outwardFrom, Refusal, type Place } from "./refusal.js";
import { parseScript } from "./source/parse-script.js";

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
  const origins = new Origins();
  const importedFiles = new Set<string>();
  const isFunction = typeof value === "function" || typeof ownValue(value, "add") === "function";
  let whyImported: Refusal | undefined;

  for (;;) {
    const capture = new Capture(
      origins,
      importedFiles,
      isFunction ? FUNCTION_LIMIT : BROADCAST_LIMIT,
    );
    const refusal = attempt(() => capture.walk(root));
    if (refusal) {
      const file = moduleToImport(refusal, origins, importedFiles);
      if (file === undefined) throw refusal.toError();
      importedFiles.add(file);
      whyImported ??= refusal;
      continue;
    }

    const linked = link(capture, root, whyImported);
    const files = linked?.built.inputs.map(({ file }) => file).filter(isUsersFile) ?? [];
    if (files.every((file) => importedFiles.has(file))) return finish(capture, linked, files);
    // What an imported module imports is evaluated too. A copy beside it would have its own state.
    for (const file of files) importedFiles.add(file);
  }
}

function attempt(work: () => void): Refusal | undefined {
  try {
    work();
    return undefined;
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}

/** The module that exports the refused value, or else the nearest value that leads to it. */
function moduleToImport(
  refusal: Refusal,
  origins: Origins,
  imported: ReadonlySet<string>,
): string | undefined {
  if (!refusal.mayImport) return undefined;
  return [...outwardFrom(refusal.place)]
    .flatMap(({ value }) => origins.filesExporting(value))
    .find((file) => !imported.has(file) && !isJob(file));
}

function link(capture: Capture, root: Place, whyImported: Refusal | undefined): Linked | undefined {
  const { files } = capture.imports;
  if (files.length === 0) return undefined;
  for (;;) {
    const linked = linkImports(files);
    const review = linked.obstacle ?? reviewImports(linked.built, capture);
    if (!Array.isArray(review)) {
      const { problem, remedy } = review;
      if (!whyImported)
        throw new Refusal(files.length === 1 ? files[0].place : root, problem, remedy).toError();
      const both = `${whyImported.problem}. Nor can its module be imported there: ${problem}`;
      throw new Refusal(whyImported.place, both, remedy).toError();
    }
    const known = files.length;
    review.forEach((missing: Import) => capture.imports.getterFor(missing, root));
    if (files.length === known) return linked;
  }
}

function finish(
  capture: Capture,
  linked: Linked | undefined,
  files: readonly string[],
): CapturedValue {
  const bundled = userScripts()
    .filter(({ file }) => files.includes(file ?? ""))
    .map(parseScript);
  const stale = attempt(() => capture.liveBindings.check(bundled, (it) => capture.isNamed(it)));
  if (stale) throw stale.toError();

  const makers = Array.from(capture.graph.makers.keys(), (maker): MappedCode =>
    typeof maker === "string" ? { code: `${maker},` } : { ...maker, code: `${maker.code},` },
  );
  const code = joinCode([
    ...(linked?.parts ?? []),
    { code: `const ${RUNTIME} = require("spark-node/revive"), __sparkNodeMakers = [` },
    ...makers,
    {
      code: `];\nmodule.exports = () => ${RUNTIME}.readGraph(__sparkNodeData, __sparkNodeMakers);`,
    },
  ]);
  const bundle = encodeBundle({ ...code, data: capture.graph.finish() });
  return { bundle, hash: hashBundle(bundle), broadcastIds: [...capture.broadcastIds] };
}
