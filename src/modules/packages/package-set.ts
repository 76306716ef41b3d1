import { createRequire } from "node:module";
import { join, relative } from "node:path";
import { SparkNodeError } from "../../errors.js";
import { thisPlatform } from "../../protocol/project-format.js";
import { remember } from "../../remember.js";
import { formatSize } from "../format-size.js";
import { packageNamedBy } from "../module-graph.js";
import { packageOf } from "../owner.js";
import { fetchForPlatform } from "./fetch-for-platform.js";
import { lookUp, readManifest } from "./installed.js";
import { runsOn, suits } from "./native-code.js";
import { Package } from "./package.js";

export const MAX_BYTES = 2 ** 30;

const ownRequire = createRequire(import.meta.url);

/** Packages, each with all that it may load, at the paths where Node will look for them. */
export class PackageSet {
  /** By the folder that each has on a worker, which is its own unless it was fetched. */
  readonly packages = new Map<string, Package>();
  readonly links = new Map<string, string>();
  readonly warnings: string[] = [];
  readonly platform: string;
  /** The packages that their dependents can do without. */
  readonly #optional = new Set<string>();
  readonly #isForeign: boolean;

  /** `known` keeps what has been read of each folder. */
  constructor(
    platform: string | undefined,
    private readonly known = new Map<string, Package>(),
  ) {
    this.platform = platform ?? thisPlatform();
    this.#isForeign = this.platform !== thisPlatform();
  }

  /** Adds the package that `name` means in a folder, if one is installed. */
  addNamed(name: string, from: string, isOptional = false): void {
    const found = lookUp(name, from);
    if (!found || isProvided(name, found.folder)) return;
    if (isOptional && !suits(readManifest(found.folder), this.platform)) return;
    if (found.path !== found.folder) this.links.set(found.path, found.folder);
    this.add(found.folder, isOptional);
  }

  add(folder: string, isOptional = false): void {
    if (!isOptional) this.#optional.delete(folder);
    if (this.packages.has(folder)) return;
    if (isOptional) this.#optional.add(folder);
    const found = this.#put(folder, folder);
    const {
      dependencies,
      optionalDependencies = {},
      peerDependencies,
      devDependencies = {},
    } = found.manifest;
    for (const name of Object.keys({
      ...dependencies,
      ...peerDependencies,
      ...optionalDependencies,
    })) {
      this.addNamed(name, folder, Object.hasOwn(optionalDependencies, name) || isOptional);
    }
    if (this.#isForeign) this.#addForPlatform(found);
    // A package may use one that it does not list, and that npm happens to have put within reach.
    for (const specifier of found.mentions) {
      const [name] = packageNamedBy(specifier, folder) ?? [];
      if (name !== undefined && !Object.hasOwn(devDependencies, name))
        this.addNamed(name, folder, true);
    }
  }

  /** Adds what these packages have been seen to require in this process, and checks the whole. */
  finish(): void {
    const loaded = Object.values(ownRequire.cache).flatMap((module) => module ?? []);
    for (let size = 0; size < this.packages.size;) {
      size = this.packages.size;
      for (const { filename, children = [] } of loaded) {
        const parent = packageOf(filename ?? "")?.folder;
        if (parent === undefined || !this.packages.has(parent)) continue;
        const names = new Set(children.map((child) => packageOf(child.filename ?? "")?.name));
        for (const name of names) if (name !== undefined) this.addNamed(name, parent, true);
      }
    }
    for (const [folder, found] of this.#isForeign ? this.packages : [])
      this.#checkPlatform(found, folder);
  }

  #put(place: string, folder: string): Package {
    const found = remember(
      this.known,
      `${this.platform} ${folder}`,
      () => new Package(folder, this.platform),
    );
    this.packages.set(place, found);
    checkSize([...this.packages.values()]);
    return found;
  }

  /** npm installs only this machine's share of a package's optional, prebuilt dependencies. */
  #addForPlatform({ folder, name, manifest: { optionalDependencies = {} } }: Package): void {
    const wanted = Object.entries(optionalDependencies);
    const installed = wanted.flatMap(([it]) => lookUp(it, folder)?.folder ?? []).map(readManifest);
    const prebuilt = installed.filter(({ cpu }) => cpu !== undefined);
    if (prebuilt.length === 0 || prebuilt.some((it) => suits(it, this.platform))) return;
    const missing = wanted.filter(([it]) => !lookUp(it, folder));
    const { root, folders } = fetchForPlatform(name, Object.fromEntries(missing), this.platform);
    for (const fetched of folders) this.#put(join(folder, relative(root, fetched)), fetched);
  }

  #checkPlatform({ name, addons, manifest }: Package, folder: string): void {
    const hasAddon = addons.length === 0 || addons.some((it) => runsOn(it, this.platform));
    if (hasAddon && suits(manifest, this.platform)) return;
    const message =
      `The package ${name} is installed with native code for ${addons[0] ?? "this machine"}, and none for ${this.platform}. ` +
      `Install the packages, and build or submit, on a ${this.platform} machine or in a container of that kind.`;
    if (!this.#optional.has(folder)) throw new SparkNodeError("ERR_CANNOT_TRAVEL", message);
    this.warnings.push(`${message} It is an optional dependency, so the job may not need it.`);
  }
}

/** Needs only the files' sizes, so that a refusal is quick. */
export function checkSize(parts: readonly { name: string; bytes: number }[]): void {
  if (parts.reduce((sum, { bytes }) => sum + bytes, 0) <= MAX_BYTES) return;
  const largest = parts.toSorted((a, b) => b.bytes - a.bytes).slice(0, 3);
  throw new SparkNodeError(
    "ERR_TOO_LARGE",
    `The packages and included files are over the limit of ${formatSize(MAX_BYTES)}. The largest are ` +
      `${largest.map(({ name, bytes }) => `${name} (${formatSize(bytes)})`).join(", ")}. Send data with --files or ` +
      '--archives, or install a package on the executors and load it with lazy(() => createRequire("/its/project/")("its-name")).',
  );
}

/** A package that needs another major release of apache-arrow than the worker's keeps its own. */
function isProvided(name: string, folder: string): boolean {
  if (name !== "apache-arrow") return name === "spark-node";
  const { dependencies } = ownRequire("../../../package.json") as Required<
    ReturnType<typeof readManifest>
  >;
  const major = (version = ""): string | undefined => /\d+/.exec(version)?.[0];
  return major(readManifest(folder).version) === major(dependencies[name]);
}
