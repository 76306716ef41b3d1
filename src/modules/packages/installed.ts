import { existsSync, readFileSync, realpathSync } from "node:fs";
import { basename, dirname, join } from "node:path";

/** What is read of a package.json. */
export interface Manifest {
  readonly name?: string;
  readonly version?: string;
  readonly dependencies?: Readonly<Record<string, string>>;
  readonly optionalDependencies?: Readonly<Record<string, string>>;
  readonly peerDependencies?: Readonly<Record<string, string>>;
  readonly devDependencies?: Readonly<Record<string, string>>;
  readonly os?: string | readonly string[];
  readonly cpu?: string | readonly string[];
  readonly libc?: string | readonly string[];
}

/** Node loads a folder that has no package.json too. */
export function readManifest(folder: string): Manifest {
  try {
    const text = readFileSync(join(folder, "package.json"), "utf8");
    return (JSON.parse(text.replace(/^\uFEFF/, "")) as Manifest | null) ?? {};
  } catch {
    return {};
  }
}

/** Where Node finds a package from a folder. With pnpm and workspaces, `path` is a link to `folder`. */
export function lookUp(name: string, from: string): { path: string; folder: string } | undefined {
  const path = foldersAbove(from)
    .filter((folder) => basename(folder) !== "node_modules")
    .map((folder) => join(folder, "node_modules", name))
    .find((it) => existsSync(it));
  return path === undefined ? undefined : { path, folder: realpathSync(path) };
}

/** The nearest folder, from this one up, that has a package.json. */
export function projectFolder(from: string): string | undefined {
  return foldersAbove(from).find((folder) => existsSync(join(folder, "package.json")));
}

/** The folder itself comes first. */
export function foldersAbove(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...foldersAbove(dirname(folder))];
}
