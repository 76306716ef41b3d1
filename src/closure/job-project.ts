import { randomBytes } from "node:crypto";
import { join } from "node:path";
import { Gatherer, type Gathered } from "../modules/gather.js";
import { layOutCode, layOutFiles, type FileLoad } from "../modules/lay-out.js";
import { ModuleGraph, type LinkedModule } from "../modules/module-graph.js";
import { cratePath, Crates } from "../modules/packages/crates.js";
import { isUsersFile } from "../modules/resolve-import.js";
import { jobOptions } from "../modules/travel-options.js";
import type { Project } from "../protocol/project-format.js";
import { entryFile } from "./changes/program.js";
import {
  fromExports,
  IMPORTS,
  JOB_ROOT,
  PROJECT,
  type FileImport,
} from "./imports/import-table.js";
import { userScripts, usesRequire } from "./imports/user-scripts.js";

// All of a job's functions share one project, so a worker loads each package and module once.
const ID = randomBytes(8).toString("hex");
const gatherer = new Gatherer();
const crates = new Crates();

export const moduleGraph = new ModuleGraph(ranAsCommonJs);

const OUTSIDE = /^(fetch|(node:)?(fs|net|tls|https?|http2|dgram|child_process)(\/promises)?)$/;

export interface JobProject {
  readonly project: Project;
  /** Declares `IMPORTS`. */
  readonly code: string;
  /** The files that must be added to the job. */
  readonly files: string[];
  readonly warnings: string[];
}

/** What must travel with these files, whether they are the user's or a package's. */
export function gatherFor(files: readonly string[]): Gathered & { modules: LinkedModule[] } {
  const modules = moduleGraph.reachedFrom(files.filter(isUsersFile));
  const entry = entryFile() ?? join(process.cwd(), "prompt");
  return { ...gatherer.gather(entry, modules, files, jobOptions()), modules };
}

/** Whether the package that a file is in, or one that it depends on, can touch files or the network. */
export function reachesOutside(file: string): boolean {
  const { packages } = gatherer.packagesOf([file]);
  return [...packages.values()].some(
    ({ isNative, mentions }) => isNative || mentions.some((it) => OUTSIDE.test(it)),
  );
}

/** `first` are loaded in their order, before anything of `imports`. */
export function jobProject(
  first: readonly FileLoad[],
  imports: readonly FileImport[],
  hasDriversEnvironment: boolean,
): JobProject {
  const isLater = ({ kind }: FileImport): boolean => kind === "require" || kind === "dynamic";
  const loads: FileLoad[] = [
    ...first,
    ...imports.map((it): FileLoad => ({
      target: it.specifier,
      how: isLater(it) ? "later" : "import",
    })),
  ];
  const gathered = gatherFor(loads.map(({ target }) => target));
  const layout = { root: JOB_ROOT, environment: hasDriversEnvironment ? process.env : undefined };
  const project = {
    id: ID,
    ...layOutCode(gathered.modules, loads, layout),
    ...layOutFiles(gathered, crates, layout),
  };
  const getters = imports.map((it, index) => `() => ${expressionFor(it, first.length + index)}`);
  return {
    project,
    code: `const ${IMPORTS} = [${getters.join(", ")}];`,
    files: [...new Set(project.parts.map(({ crate }) => cratePath(crate)))],
    warnings: gathered.packages.warnings,
  };
}

function expressionFor(from: FileImport, index: number): string {
  const { kind, name, specifier } = from;
  if (kind === "require") return `${PROJECT}.require(${index})`;
  if (isUsersFile(specifier) && ranAsCommonJs(specifier))
    return fromExports(`${PROJECT}.require(${index})`, from);
  if (kind === "dynamic") return `${PROJECT}.import(${index})`;
  if (kind === "interop") return `${PROJECT}.interop(${index})`;
  const namespace = `${PROJECT}.namespace(${index})`;
  return name === "*" ? namespace : `${namespace}[${JSON.stringify(name)}]`;
}

function ranAsCommonJs(file: string): boolean {
  const script = userScripts().find((it) => it.file === file);
  return script !== undefined && usesRequire(script);
}
