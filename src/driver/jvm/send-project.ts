import { pathToFileURL } from "node:url";
import type { CapturedValue } from "../../closure/capture-value.js";
import { remember } from "../../remember.js";
import type { JavaObject } from "../gateway/gateway.js";

const added = new WeakMap<JavaObject, Set<string>>();
const told = new Set<string>();

/** Sends a captured value's packages and files to the executors, and says where they may differ. */
export function sendProject(context: JavaObject, { files, warnings }: CapturedValue): void {
  const sent = remember(added, context, () => new Set<string>());
  for (const file of files.filter((it) => !sent.has(it))) {
    context.call("addFile", pathToFileURL(file).href);
    sent.add(file);
  }
  for (const warning of warnings.filter((it) => !told.has(it))) {
    process.emitWarning(warning, "SparkNodeWarning");
    told.add(warning);
  }
}
