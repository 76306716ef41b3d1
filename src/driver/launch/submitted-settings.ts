import { readFileSync } from "node:fs";
import { join } from "node:path";
import { locateSpark } from "../spark-home/locate-spark.js";

const FLAGS: Readonly<Record<string, string>> = {
  "--master": "spark.master",
  "--deploy-mode": "spark.submit.deployMode",
  "--name": "spark.app.name",
};

/** spark-submit's options that take no value. */
export const SWITCHES = ["--verbose", "-v", "--supervise", "--load-spark-defaults"];

/** The settings that spark-submit would find, from its options and its files. */
export function submittedSettings(options: readonly string[]): Map<string, string> {
  const given = namedOptions(options);
  const valuesOf = (...names: string[]): string[] =>
    given.filter(([name]) => names.includes(name)).map(([, value]) => value);
  const named = valuesOf("--properties-file").slice(-1);
  const readsDefaults = named.length === 0 || valuesOf("--load-spark-defaults").length > 0;
  const files = [
    ...(readsDefaults ? defaultsFile() : []),
    ...named,
    ...valuesOf("--extra-properties-file"),
  ];
  const { MASTER, DEPLOY_MODE } = process.env;
  return new Map([
    ...(MASTER ? [[FLAGS["--master"], MASTER] as const] : []),
    ...(DEPLOY_MODE ? [[FLAGS["--deploy-mode"], DEPLOY_MODE] as const] : []),
    ...files.flatMap(readProperties),
    ...valuesOf("--conf", "-c").map(splitAtEquals),
    ...given.flatMap(([name, value]) => (name in FLAGS ? [[FLAGS[name], value] as const] : [])),
  ]);
}

function namedOptions(options: readonly string[]): [name: string, value: string][] {
  const named: [string, string][] = [];
  for (let at = 0; at < options.length; at++) {
    const word = options[at];
    named.push(
      word.includes("=") || SWITCHES.includes(word)
        ? splitAtEquals(word)
        : [word, options[++at] ?? ""],
    );
  }
  return named;
}

function splitAtEquals(text: string): [string, string] {
  const [name, ...rest] = text.split("=");
  return [name, rest.join("=")];
}

function defaultsFile(): string[] {
  try {
    const home = process.env.SPARK_CONF_DIR ? undefined : locateSpark();
    const folder = process.env.SPARK_CONF_DIR || (home && join(home, "conf"));
    return folder ? [join(folder, "spark-defaults.conf")] : [];
  } catch {
    // A job that starts Spark is told what is wrong with it.
    return [];
  }
}

function readProperties(file: string): [string, string][] {
  try {
    const lines = readFileSync(file, "utf8").matchAll(/^[ \t]*(spark\.[^\s=:]+)[ \t=:]*(.*)/gm);
    return Array.from(lines, ([, key, value]) => [key, value.trim().replaceAll(/\\(.)/g, "$1")]);
  } catch {
    // Spark reports a missing file that it needs.
    return [];
  }
}
