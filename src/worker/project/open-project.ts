import { join } from "node:path";
import type { Project } from "../../protocol/project-format.js";
import { remember } from "../../remember.js";
import { watchAddons } from "./advice.js";
import { Linker, metaOf } from "./linker.js";
import type { Provide } from "./own-packages.js";
import { projectRoot } from "./project-root.js";
import { enterFolders } from "./working-folder.js";

/** What a bundle's code is given. An index is that of one of the project's loads. */
export interface OpenProject {
  readonly workingFolder: string | undefined;
  require(index: number): unknown;
  namespace(index: number): Record<string, unknown>;
  import(index: number): Promise<unknown>;
  /** The namespace as vitest gives it to a test. */
  interop(index: number): object;
  /** `import.meta` for a path of the project. */
  meta(path: string): object;
}

const linkers = new Map<string, Linker>();

/** Puts a project's files in place, and loads what its bundle imports. */
export async function openProject(project: Project, provide: Provide): Promise<OpenProject> {
  const root = await projectRoot(project, provide);
  const workingFolder =
    project.workingFolder === undefined ? undefined : join(root, project.workingFolder);
  enterFolders(workingFolder ? [workingFolder] : []);
  watchAddons(project);

  const linker = remember(linkers, project.id, () => new Linker(root, provide));
  linker.add(project.modules);
  for (const { target, how } of project.loads) {
    if (how === "later") continue;
    try {
      if (how === "require") linker.require(target);
      else await linker.load(target);
    } catch (error) {
      // The driver has warned that this module needs files which did not travel.
      if (how !== "attempt" || (error as NodeJS.ErrnoException).code !== "ENOENT") throw error;
    }
  }
  return {
    workingFolder,
    require: (index) => linker.require(project.loads[index].target),
    namespace: (index) => linker.namespace(project.loads[index].target),
    import: (index) => linker.import(project.loads[index].target),
    interop: (index) => mixWithDefault(linker.namespace(project.loads[index].target)),
    meta: (path) => metaOf(join(root, path)),
  };
}

function mixWithDefault(namespace: Record<string, unknown>): object {
  const first = Object(namespace.default) as Record<string, unknown>;
  const isCompiled = "__esModule" in first;
  const exports = isCompiled ? first : namespace;
  const main = isCompiled && "default" in first ? first.default : namespace.default;
  const get = (_: object, key: string): unknown =>
    key === "default" ? main : (exports[key] ?? Reflect.get(Object(main) as object, key));
  return new Proxy({ ...exports }, { get });
}
