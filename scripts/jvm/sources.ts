import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { JVM_FOLDER } from "../../src/archive/jvm-jar.js";

/** Each source's text, by its path in the tree. */
export type Sources = ReadonlyMap<string, string>;

export function readSources(): Sources {
  const paths = readdirSync(JVM_FOLDER, { recursive: true, encoding: "utf8" });
  const sources = paths.filter((path) => /\.(java|scala)$/.test(path)).sort();
  return new Map(sources.map((path) => [path, readFileSync(join(JVM_FOLDER, path), "utf8")]));
}

/** Stands for `BUILD` in every package's name. */
export function buildOf(sources: Sources): string {
  return createHash("sha256")
    .update(JSON.stringify([...sources]))
    .digest("hex")
    .slice(0, 10);
}

/** Writes the sources of some folders under `target`, with `name` for `BUILD`. Gives the files. */
export function stage(sources: Sources, folders: string[], name: string, target: string): string[] {
  const chosen = [...sources].filter(([path]) => folders.some((it) => path.startsWith(`${it}/`)));
  return chosen.map(([path, text]) => {
    const file = join(target, path);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text.replaceAll(/(?<=[_"])BUILD\b/g, name));
    return file;
  });
}
