import { existsSync, realpathSync } from "node:fs";
import { basename, delimiter, dirname, join, relative, resolve, sep } from "node:path";
import { SparkNodeError } from "../errors.js";

export const PLATFORMS = ["linux-x64", "linux-arm64"];

/** What `--include` and `--platform` say. */
export interface TravelOptions {
  readonly include?: readonly string[];
  readonly platform?: string;
}

/** A job finds them in its environment, so that one run by node or a test runner can give them too. */
export function setJobOptions({ include = [], platform }: TravelOptions): void {
  const paths = [...includedPaths({ include }), ...(jobOptions().include ?? [])];
  if (paths.length > 0) process.env.SPARK_NODE_INCLUDE = paths.join(delimiter);
  if (platform !== undefined) process.env.SPARK_NODE_PLATFORM = checkPlatform(platform);
}

export function jobOptions(): TravelOptions {
  const { SPARK_NODE_INCLUDE: paths, SPARK_NODE_PLATFORM: platform } = process.env;
  return {
    include: paths?.split(delimiter).filter(Boolean),
    platform: platform ? checkPlatform(platform) : undefined,
  };
}

function checkPlatform(platform: string): string {
  if (PLATFORMS.includes(platform)) return platform;
  const message = `There is no platform "${platform}". Give --platform ${PLATFORMS.join(" or ")}.`;
  throw new SparkNodeError("ERR_INVALID_ARGUMENT", message);
}

/** Absolute. A link keeps its own place, since that is where code looks for it. */
export function includedPaths({ include = [] }: TravelOptions): string[] {
  return include.map((given) => {
    const path = resolve(given);
    if (existsSync(path))
      return isWithin(path, process.cwd())
        ? path
        : join(realpathSync(dirname(path)), basename(path));
    const message = `--include names ${path}, and there is no such file or folder.`;
    throw new SparkNodeError("ERR_FILE_NOT_FOUND", message);
  });
}

export function isIncluded(path: string, options: TravelOptions): boolean {
  return includedPaths(options).some((included) => isWithin(path, included));
}

/** The end of a sentence about a file that does not travel, and the remedy. */
export function notIncluded(file: string): string {
  const path = relative(".", file) || ".";
  const word = /^[\w@%+=:,./-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;
  return `${path}, which executors will not have. Send it with --include ${word}.`;
}

export function isWithin(path: string, folder: string): boolean {
  return path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);
}
