import { readdirSync, realpathSync, statSync, type Stats } from "node:fs";
import { join } from "node:path";
import { SparkNodeError } from "../../errors.js";

export interface ListedFile {
  /** Relative to the listed folder, with forward slashes. */
  readonly path: string;
  readonly stats: Stats;
}

/** The files under `folder/path`, in a fixed order. A link gives what it leads to. */
export function listFiles(
  folder: string,
  path: string,
  isLeftOut: (path: string) => boolean = () => false,
  above: readonly string[] = [],
): ListedFile[] {
  const whole = join(folder, path);
  const stats = attempt(whole, () => statSync(whole, { throwIfNoEntry: false }));
  if (stats?.isFile()) return [{ path, stats }];
  if (!stats?.isDirectory()) return [];
  const real = realpathSync.native(whole);
  if (above.includes(real)) return [];
  return attempt(whole, () => readdirSync(whole))
    .sort()
    .map((name) => (path ? `${path}/${name}` : name))
    .filter((inner) => !isLeftOut(inner))
    .flatMap((inner) => listFiles(folder, inner, isLeftOut, [...above, real]));
}

export function attempt<T>(path: string, read: () => T): T {
  try {
    return read();
  } catch (cause) {
    const message = `${path} must travel to the executors, and cannot be read (${(cause as Error).message}). Make it readable.`;
    throw new SparkNodeError("ERR_BUNDLE_FAILED", message, { cause });
  }
}
