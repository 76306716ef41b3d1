import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { SparkNodeError } from "../../errors.js";
import { cached } from "./cache.js";
import { projectFolder } from "./installed.js";

/** Has npm install, into the cache, those of a package's optional dependencies that suit `platform`. */
export function fetchForPlatform(
  name: string,
  optionalDependencies: Readonly<Record<string, string>>,
  platform: string,
): { root: string; folders: string[] } {
  const manifest = JSON.stringify({ private: true, optionalDependencies });
  const key = createHash("sha256").update(manifest).digest("hex");
  const root = cached(`${key}.${platform}`, (draft) => {
    process.stderr.write(`Fetching the ${platform} code of ${name} with npm. This happens once.\n`);
    mkdirSync(draft);
    writeFileSync(join(draft, "package.json"), manifest);
    const output = runNpm(draft, platform);
    if (installedIn(draft).length > 0) return;
    throw new SparkNodeError(
      "ERR_CANNOT_TRAVEL",
      `npm could not fetch ${platform} code for the package ${name}. See that npm can reach its registry, ` +
        `or install the packages, and build or submit, on a ${platform} machine. ${output}`.trim(),
    );
  });
  return { root, folders: installedIn(root) };
}

function runNpm(folder: string, platform: string): string {
  const [os, cpu] = platform.split("-");
  // The project's registry settings are lent, and not left in the cache.
  const [settings, lent] = [
    resolve(projectFolder(process.cwd()) ?? ".", ".npmrc"),
    join(folder, ".npmrc"),
  ];
  if (existsSync(settings)) symlinkSync(settings, lent);
  const flags = [
    `--os=${os}`,
    `--cpu=${cpu}`,
    "--libc=glibc",
    "--include=optional",
    "--ignore-scripts",
  ];
  const quiet = ["--no-audit", "--no-fund", "--loglevel=error"];
  const { stderr, error } = spawnSync("npm", ["install", "--prefix", folder, ...flags, ...quiet], {
    cwd: folder,
    encoding: "utf8",
  });
  rmSync(lent, { force: true });
  return error?.message ?? stderr;
}

/** npm lists what it has installed in a lock file of its own. */
function installedIn(root: string): string[] {
  const lock = join(root, "node_modules/.package-lock.json");
  if (!existsSync(lock)) return [];
  const { packages } = JSON.parse(readFileSync(lock, "utf8")) as { packages: object };
  return Object.keys(packages)
    .map((path) => join(root, path))
    .filter((it) => existsSync(it));
}
