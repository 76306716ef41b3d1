// What a job jar holds, and what its main class tells the job. protocol-docs/job.md describes both.
import type { Part, Project } from "../../protocol/project-format.js";

export const JOB_FORMAT = 1;
export const JOB_CLASS = "sparknode.Job";
export const JOB_FOLDER = "sparknode/job";

/** Under node_modules, closures do not take it for the user's code. */
export const START_FILE = "node_modules/start.cjs";

/** Each has a NAME.json and a NAME.crate in the jar, and is unpacked into a folder NAME. */
export type TreeName = "job" | "runtime";

/** Paths are relative to the tree's folder. */
export interface Tree {
  readonly parts: readonly Omit<Part, "crate">[];
  readonly links: Project["links"];
}

/** The user's sources, packages and included files. */
export interface JobTree extends Tree {
  readonly format: number;
  readonly main: string;
  /** These come before the command line's. */
  readonly args: readonly string[];
  readonly tsconfig?: string;
  readonly include: readonly string[];
  /** Where a relative path starts, if files were included. */
  readonly workingFolder?: string;
}

/** spark-node, and the packages that a driver needs. */
export interface RuntimeTree extends Tree {
  /** Whose native code the jar has. */
  readonly platform: string;
  /** The folders of the packages that the job gets from here, by name. */
  readonly provided: Readonly<Record<string, string>>;
  /** A module that exports `startJob`. */
  readonly start: string;
}

/** The JVM that has started the job. */
export interface HostJvm {
  readonly place: "CLIENT" | "STANDALONE_CLUSTER" | "YARN_CLUSTER" | "KUBERNETES_CLUSTER";
  readonly host: string;
  readonly port: number;
  readonly secret: string;
}

export interface Launch extends HostJvm {
  readonly args: readonly string[];
}

/** `folder` holds the unpacked trees. */
export type StartJob = (folder: string, job: JobTree, launch: Launch) => Promise<void>;

/** Whether a JVM class belongs in a job jar, and so in no other. */
export function isJobClass(path: string): boolean {
  return /^sparknode\/(Job\.class$|job_)/.test(path);
}
