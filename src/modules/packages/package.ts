import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { packageOf } from "../owner.js";
import { cached } from "./cache.js";
import { readManifest, type Manifest } from "./installed.js";
import { attempt, listFiles, type ListedFile } from "./list-files.js";
import { isForSomePlatforms, platformOfFile, runsOn } from "./native-code.js";

const SOURCE_MAP = /\.([cm]?[jt]s|css)\.map$/;
const LOADED_NAME =
  /\b(?:require\s*\(|import\s*\(?|from)\s*["']([\w@][^"'\s]*)["']|\b(fetch)\s*\(/g;

/** One installed package, less what a worker on `platform` has no use for. */
export class Package {
  readonly name: string;
  readonly manifest: Manifest;
  readonly files: ListedFile[];
  readonly bytes: number;
  /** What each of its addons is compiled for. */
  readonly addons: (string | undefined)[] = [];
  /** Changes when any file does. */
  readonly fingerprint: string;
  #mentions: string[] | undefined;

  constructor(
    readonly folder: string,
    platform: string,
  ) {
    const installed = packageOf(folder);
    this.manifest = readManifest(folder);
    this.name = installed?.name ?? this.manifest.name ?? basename(folder);
    // A workspace's folder is a working copy, with its .env and its .git.
    const isLeftOut = (path: string): boolean =>
      path === "node_modules" || SOURCE_MAP.test(path) || (!installed && /(^|\/)\./.test(path));
    this.files = listFiles(folder, "", isLeftOut).filter(({ path }) => {
      const compiledFor = attempt(join(folder, path), () => platformOfFile(join(folder, path)));
      if (path.endsWith(".node")) this.addons.push(compiledFor);
      return runsOn(compiledFor, platform);
    });
    this.bytes = sizeOf(this.files);
    const facts = this.files.map(({ path, stats }) => [
      path,
      stats.size,
      stats.mtimeMs,
      stats.ctimeMs,
      stats.mode,
    ]);
    this.fingerprint = createHash("sha256")
      .update(JSON.stringify([folder, facts]))
      .digest("hex");
  }

  get isNative(): boolean {
    return this.addons.length > 0 || isForSomePlatforms(this.manifest);
  }

  /** The specifiers that its code spells out, and "fetch" if it calls that. It errs towards more. */
  get mentions(): string[] {
    const file = (): string =>
      cached(`${this.fingerprint}.mentions`, (draft) =>
        writeFileSync(draft, JSON.stringify(this.#findMentions())),
      );
    return (this.#mentions ??= JSON.parse(readFileSync(file(), "utf8")) as string[]);
  }

  #findMentions(): string[] {
    const found = new Set<string>();
    for (const { path } of this.files.filter((it) => /\.[cm]?js$/.test(it.path))) {
      const file = join(this.folder, path);
      const text = attempt(file, () => readFileSync(file, "latin1"));
      for (const [, specifier, fetch] of text.matchAll(LOADED_NAME)) found.add(specifier ?? fetch);
    }
    return [...found].sort();
  }
}

export function sizeOf(files: readonly ListedFile[]): number {
  return files.reduce((sum, { stats }) => sum + stats.size, 0);
}
