import { compileFunction } from "node:vm";
import { keepWorkStartedBy } from "../../functions/pending-work.js";
import { BUNDLE_PARAMETERS, decodeBundle, type Bundle } from "../../protocol/bundle-format.js";
import { BoundedCache } from "./bounded-cache.js";
import { bundleRequire } from "./bundle-require.js";
import { debuggerComment, registerScript } from "./user-stack.js";

export interface LoadedBundle {
  /** Builds a fresh copy of the bundle's value. Its imported modules are evaluated only once. */
  instantiate(): unknown;
}

type BundleBody = (
  module: { exports: unknown },
  exports: unknown,
  require: typeof bundleRequire,
  data: Uint8Array,
) => void;

const cache = new BoundedCache<LoadedBundle>({ entries: 64, weight: 128 * 1024 * 1024 });

export function cachedBundle(hash: string): LoadedBundle | undefined {
  return cache.get(hash);
}

export function loadBundle(encoded: Buffer, hash: string): LoadedBundle {
  return (
    cache.get(hash) ??
    cache.add(hash, evaluateBundle(decodeBundle(encoded), hash.slice(0, 16)), encoded.length)
  );
}

/** Runs a bundle's code. `label` tells its frames in a stack from those of other bundles. */
export function evaluateBundle(bundle: Bundle, label: string): LoadedBundle {
  const filename = registerScript(label, bundle.sourceMap);
  const code = bundle.code + debuggerComment(bundle.sourceMap);
  const body = compileFunction(code, [...BUNDLE_PARAMETERS], { filename }) as BundleBody;
  const module = { exports: {} as unknown };
  keepWorkStartedBy(() => body(module, module.exports, bundleRequire, bundle.data));
  const build = module.exports as () => unknown;
  return { instantiate: () => build() };
}
