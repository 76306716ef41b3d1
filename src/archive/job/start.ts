// What a job jar's main class runs. The build makes one file of it, since nothing is unpacked yet.
import {
  existsSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { inspect } from "node:util";
import { SparkNodeError } from "../../errors.js";
import { inside, unpack } from "../../worker/project/unpack.js";
import type { JobTree, Launch, RuntimeTree, StartJob, Tree, TreeName } from "./job-format.js";

const ERROR_LENGTH = 4000;
const folder = realpathSync(join(dirname(process.argv[1]), ".."));

async function start(): Promise<void> {
  writeFileSync(join(folder, "pid"), String(process.pid));
  const launch = take<Launch>("launch.json");
  const [job, runtime] = [take<JobTree>("job.json"), take<RuntimeTree>("runtime.json")];
  checkPlatform(runtime);
  await unpackTree("job", job);
  await unpackTree("runtime", runtime);
  const inRuntime = (path: string): string => inside(join(folder, "runtime"), path);
  for (const [name, path] of Object.entries(runtime.provided))
    link(join(folder, "node_modules", name), inRuntime(path));
  // Node and the compiler look upwards for these, and must not find the host's.
  for (const name of ["package.json", "tsconfig.json"]) writeFileSync(join(folder, name), "{}");
  const { href } = pathToFileURL(inRuntime(runtime.start));
  const { startJob } = (await import(href)) as { startJob: StartJob };
  await startJob(folder, job, launch);
}

function take<T>(name: string): T {
  const text = readFileSync(join(folder, name), "utf8");
  rmSync(join(folder, name));
  return JSON.parse(text) as T;
}

function checkPlatform({ platform }: RuntimeTree): void {
  const here = `${process.platform}-${process.arch}`;
  if (`${platform}-`.startsWith(`${here}-`)) return;
  throw new SparkNodeError(
    "ERR_CANNOT_TRAVEL",
    `The job jar was built for ${platform}, and the driver's host is ${here}. Build it ` +
      (process.platform === "linux" ? `with --platform ${here}.` : "here, with no --platform."),
  );
}

async function unpackTree(name: TreeName, { parts, links }: Tree): Promise<void> {
  const [root, crate] = [join(folder, name), join(folder, `${name}.crate`)];
  for (const part of parts) await unpack(crate, { ...part, crate }, inside(root, part.path));
  for (const [path, target] of links) link(inside(root, path), inside(root, target));
  rmSync(crate);
}

function link(path: string, target: string): void {
  mkdirSync(dirname(path), { recursive: true });
  // An included folder has brought a copy of what the link led to.
  if (!existsSync(path)) symlinkSync(target, path);
}

/** The JVM puts it in the application's diagnostics. */
function leaveError(text: string): void {
  writeFileSync(join(folder, "error.txt"), text.slice(0, ERROR_LENGTH));
}

process.on("uncaughtExceptionMonitor", (error) => {
  if (process.listenerCount("uncaughtException") === 0) leaveError(inspect(error));
});
start().catch((error: unknown) => {
  if (!(error instanceof SparkNodeError)) throw error;
  const text = `[${error.code}] ${error.message}`;
  console.error(text);
  leaveError(text);
  process.exitCode = 1;
});
