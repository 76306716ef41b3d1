import { join, sep } from "node:path";
import { fileURLToPath } from "node:url";

/** Whose code a file is. The worker has Node's and spark-node's own. */
export type Owner = "node" | "spark-node" | "package" | "user";

const OWN_ROOT = fileURLToPath(new URL("../..", import.meta.url));
const OWN_FOLDERS = ["src", "dist"].map((name) => join(OWN_ROOT, name) + sep);

export function ownerOf(path: string): Owner {
  if (path.startsWith("node:")) return "node";
  const name = packageOf(path)?.name;
  if (name === "spark-node" || OWN_FOLDERS.some((own) => path.startsWith(own))) return "spark-node";
  return name === undefined ? "user" : "package";
}

/** The installed package that a file is part of. */
export function packageOf(path: string): { name: string; folder: string } | undefined {
  const match = /^.*[\\/]node_modules[\\/]((?:@[^\\/]+[\\/])?[^\\/]+)/.exec(path);
  return match ? { name: match[1].replace("\\", "/"), folder: match[0] } : undefined;
}
