import { existsSync, mkdirSync, realpathSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { SparkNodeError } from "../../errors.js";
import { START_FOLDER } from "../../functions/executor-files.js";
import { hashBundle } from "../../protocol/bundle-format.js";
import type { Part, Project } from "../../protocol/project-format.js";
import { LAUNCHER_FOLDER_VARIABLE } from "../daemon-messages.js";
import { findCrate } from "./crates.js";
import { withLock } from "./folder-lock.js";
import { provideOwnPackages, writeOwnPackages, type Provide } from "./own-packages.js";
import { inside, unpack } from "./unpack.js";

const inPlace = new Map<string, string>();

/** For `build` and `run`, where the project itself is at hand and nothing need be unpacked. */
export function useProjectInPlace(id: string, root: string): void {
  inPlace.set(id, root);
}

/** The folder that stands for the project's root, with all of its parts in it. */
export async function projectRoot(project: Project, provide: Provide): Promise<string> {
  const given = inPlace.get(project.id);
  if (given !== undefined) return given;
  const home = inside(parentFolder(project), `spark-node-project-${project.id}`);
  const root = join(home, "root");
  if (project.parts.length === 0) return root;

  provideOwnPackages(provide);
  const markOf = (what: unknown): string =>
    join(home, "done", hashBundle(Buffer.from(JSON.stringify(what))));
  const whole = markOf([project.parts, project.links]);
  if (existsSync(whole)) return root;
  try {
    mkdirSync(home, { recursive: true, mode: 0o700 });
    mkdirSync(dirname(whole), { recursive: true });
    await withLock(home, async () => {
      if (!existsSync(markOf("own"))) writeOwnPackages(home, provide);
      writeFileSync(markOf("own"), "");
      for (const part of project.parts) await unpackOnce(part, root, markOf(part));
      for (const [path, target] of project.links) link(inside(root, path), inside(root, target));
      writeFileSync(whole, "");
    });
  } catch (cause) {
    if (cause instanceof SparkNodeError) throw cause;
    const problem = `The function's packages cannot be unpacked into ${home} (${(cause as Error).message})`;
    throw new SparkNodeError(
      "ERR_LOAD_FAILED",
      `${problem}. See that the disk has room, and submit the job again.`,
      { cause },
    );
  }
  return root;
}

/** Among the job's files, so that it goes when they go. A sidecar has a folder for each executor. */
function parentFolder({ parts: [first] }: Project): string {
  if (!first || process.env[LAUNCHER_FOLDER_VARIABLE]) return START_FOLDER;
  return realpathSync(dirname(findCrate(first.crate)));
}

async function unpackOnce(part: Part, root: string, mark: string): Promise<void> {
  if (existsSync(mark)) return;
  await unpack(findCrate(part.crate), part, inside(root, part.path));
  writeFileSync(mark, "");
}

function link(path: string, target: string): void {
  mkdirSync(dirname(path), { recursive: true });
  try {
    symlinkSync(relative(dirname(path), target), path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
  }
}
