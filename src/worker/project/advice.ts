import { thisPlatform, type Project } from "../../protocol/project-format.js";

const IN_PROJECT = /spark-node-project-\w+\/root\//;
const PACKAGE = /^.*\/node_modules\/((?:@[^/]+\/)?[^/]+)/;

/** What is known to be wrong with an addon, by its package. */
const faults = new Map<string, string>();
let isWatching = false;

/** Notes why addons fail to load. Packages catch such errors, and often throw a vaguer one. */
export function watchAddons({ native }: Project): void {
  if (!native) return;
  const here = thisPlatform();
  for (const name of native.platform === here ? [] : native.packages) {
    faults.set(
      name,
      `has native code for ${native.platform}, and this executor is ${here}. ${platformRemedy()}`,
    );
  }
  if (isWatching) return;
  isWatching = true;
  const dlopen = process.dlopen.bind(process);
  process.dlopen = (...args) => {
    try {
      dlopen(...args);
    } catch (error) {
      const name = PACKAGE.exec(args[1])?.[1] ?? args[1];
      if (!faults.has(name)) faults.set(name, describeFault(name, String(error)));
      throw error;
    }
  };
}

/** A sentence for an error that may come of how the project travelled. Empty for any other. */
export function projectAdvice(error: NodeJS.ErrnoException): string {
  const text = `${error.message}\n${error.stack}`;
  const isFromPackage = text.includes("/node_modules/") || error.code === "ERR_DLOPEN_FAILED";
  if (faults.size > 0 && isFromPackage) {
    const named = [...faults].filter(([name]) => text.includes(name));
    const shown = named.length > 0 ? named : [...faults];
    return shown.map(([name, fault]) => `\nThe package ${name} ${fault}`).join("");
  }
  const missing = /^Cannot find (?:module|package) '((?:@[^/']+\/)?[^./'][^/']*)/.exec(
    error.message,
  )?.[1];
  if (missing !== undefined && IN_PROJECT.test(text)) {
    return `\nNothing that travelled lists ${missing} as a dependency. Send it with --include node_modules/${missing}.`;
  }
  const isProjectPath =
    typeof error.path === "string" && (!error.path.startsWith("/") || IN_PROJECT.test(error.path));
  return error.code === "ENOENT" && isProjectPath
    ? "\nA file of your project reaches the executors only if it is named by --include."
    : "";
}

function describeFault(name: string, reason: string): string {
  if (/NODE_MODULE_VERSION|did not self-register|undefined symbol: _ZN(2v8|4node)/.test(reason)) {
    return (
      `has an addon that was compiled for another Node than this executor's ${process.version}. ` +
      `Run "npm rebuild ${name}" under that Node, and build or submit with it, or set spark.node.executable to the Node that installed the package.`
    );
  }
  if (reason.includes("failed to map segment")) {
    return "has an addon, which cannot be loaded from a noexec mount. Give Spark a local folder on another mount.";
  }
  return (
    `has an addon that this executor (${thisPlatform()}) cannot load: ${reason.replace(/^Error: /, "")}. ` +
    `Install ${name} on a machine with the executors' processor and C library, such as their own image, and build or submit there.`
  );
}

function platformRemedy(): string {
  const here = thisPlatform();
  return /^linux-(x64|arm64)$/.test(here)
    ? `Build or submit with --platform ${here}.`
    : `Install the packages, and build or submit, on a ${here} machine.`;
}
