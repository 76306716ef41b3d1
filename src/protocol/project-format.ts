// The part of a project that travels with a bundle. Every path is relative to the project's root,
// which a worker rebuilds in a folder of its own. protocol-docs/project.md has the layout.

/** What a specifier leads to. */
export type Target =
  /** One of the user's own, in `Project.modules`. */
  | { readonly module: string }
  /** A file in a part, which Node loads. */
  | { readonly file: string }
  /** Node's own, spark-node or apache-arrow. */
  | { readonly provided: string };

/** One of the user's modules, as the body of a function of `MODULE_PARAMETERS`. */
export interface ModuleCode {
  /** For an ES module, it returns a generator that yields where the module waits. */
  readonly code: string;
  readonly sourceMap: string;
  readonly isEsModule: boolean;
  /** By specifier, for `import` and for `require`, which may lead to different files. */
  readonly imports: Readonly<Record<string, Target>>;
  readonly requires: Readonly<Record<string, Target>>;
  /** The driver's values of the variables that it names. Without this it reads the executor's. */
  readonly environment?: Readonly<Record<string, string>>;
}

export const MODULE_PARAMETERS = [
  "module",
  "exports",
  "require",
  "__filename",
  "__dirname",
  "__sparkNode",
  "__sparkNodeMeta",
  // These two take the place of `process.env` and `import`, and are as long, to keep the map true.
  "__driverEnv",
  "__load",
] as const;

/** A package's folder, or included files, as a stretch of a crate. */
export interface Part {
  readonly path: string;
  /** A file that reaches the executor with the job. */
  readonly crate: string;
  readonly offset: number;
  readonly length: number;
}

/** Something that the bundle's code asks for by its index. */
export interface Load {
  readonly target: Target;
  /**
   * All but "later" are loaded before the code runs. "attempt" is an import of a module that may
   * lack the driver's files.
   */
  readonly how: "import" | "attempt" | "require" | "later";
}

export interface Project {
  /** Bundles with one id share a folder, and with it their packages and modules. */
  readonly id: string;
  readonly parts: readonly Part[];
  readonly links: readonly (readonly [path: string, target: string])[];
  readonly modules: Readonly<Record<string, ModuleCode>>;
  readonly loads: readonly Load[];
  /** Where a relative path starts, if files were included. */
  readonly workingFolder?: string;
  /** The packages that hold native code, and the machine that it is for. */
  readonly native?: { readonly packages: readonly string[]; readonly platform: string };
}

/** A part is gzip of: an int, that many bytes of JSON listing these, and then each file's bytes. */
export type PackedFile = readonly [path: string, size: number, isExecutable: boolean];

/** This machine, as in "linux-x64", or "linux-x64-musl" where the C library is not glibc. */
export function thisPlatform(): string {
  const platform = `${process.platform}-${process.arch}`;
  if (process.platform !== "linux") return platform;
  try {
    const mapped = process.getBuiltinModule("node:fs").readFileSync("/proc/self/maps", "latin1");
    return mapped.includes("/ld-musl-") ? `${platform}-musl` : platform;
  } catch {
    return platform;
  }
}

/** The packages of which a bundle uses the worker's copy. */
export const WORKER_PACKAGES = ["spark-node", "apache-arrow"];
