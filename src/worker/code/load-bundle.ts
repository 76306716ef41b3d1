import { compileFunction } from "node:vm";
import { keepWorkStartedBy, keepWorkStartedWhile } from "../../functions/pending-work.js";
import { BUNDLE_PARAMETERS, decodeBundle, type Bundle } from "../../protocol/bundle-format.js";
import type { Project } from "../../protocol/project-format.js";
import { openProject, type OpenProject } from "../project/open-project.js";
import { BoundedCache } from "./bounded-cache.js";
import { bundleRequire } from "./bundle-require.js";
import { debuggerComment, debuggerPause, registerScript } from "./user-stack.js";

export interface LoadedBundle {
  /** Builds a fresh copy of the bundle's value. Its imported modules are evaluated only once. */
  instantiate(): unknown;
  /** Where its relative paths start, if it has included files. */
  readonly workingFolder?: string;
}

type BundleBody = (
  module: { exports: unknown },
  exports: unknown,
  require: typeof bundleRequire,
  data: Uint8Array,
  project?: OpenProject,
) => void;

const cache = new BoundedCache<LoadedBundle>({ entries: 64, weight: 128 * 1024 * 1024 });

export function cachedBundle(hash: string): LoadedBundle | undefined {
  return cache.get(hash);
}

export async function loadBundle(encoded: Buffer, hash: string): Promise<LoadedBundle> {
  const known = cache.get(hash);
  if (known) return known;
  const [bundle, label] = [decodeBundle(encoded), hash.slice(0, 16)];
  const { project } = bundle;
  const loaded = project ? await evaluateIn(project, bundle, label) : evaluateBundle(bundle, label);
  return cache.add(hash, loaded, encoded.length);
}

/** Runs the code of a bundle that has no project. `label` tells its frames from those of others. */
export function evaluateBundle(bundle: Bundle, label: string): LoadedBundle {
  const build = keepWorkStartedBy(() => runCode(bundle, label)) as () => unknown;
  return { instantiate: () => build() };
}

export function evaluateIn(project: Project, bundle: Bundle, label: string): Promise<LoadedBundle> {
  return keepWorkStartedWhile(async () => {
    const opened = await openProject(project, bundleRequire);
    const build = (await runCode(bundle, label, opened)) as () => unknown;
    return { instantiate: () => build(), workingFolder: opened.workingFolder };
  });
}

function runCode({ code, sourceMap, data }: Bundle, label: string, project?: OpenProject): unknown {
  const filename = registerScript(label, sourceMap);
  const text = code + debuggerPause() + debuggerComment(sourceMap);
  const body = compileFunction(text, [...BUNDLE_PARAMETERS], { filename }) as BundleBody;
  const module = { exports: {} as unknown };
  body(module, module.exports, bundleRequire, data, project);
  return module.exports;
}
