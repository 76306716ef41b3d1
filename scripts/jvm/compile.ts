import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { installSpark } from "../../src/driver/install-spark.js";
import { findJava } from "../../src/driver/spark-home/find-java.js";
import { SPARK_LINES, type SparkLine } from "../../src/protocol/spark-lines.js";
import { buildOf, stage, type Sources } from "./sources.js";

/** Class files, by their paths in a jar. */
export type Classes = Record<string, Uint8Array>;

const QUICK_JVM = ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xss4m"];

/** The Java, for every Spark. The oldest line runs on Java 8. */
export async function compileBinding(sources: Sources): Promise<Classes> {
  const jars = join(await installSpark(SPARK_LINES[0]), "jars");
  return compile(sources, ["entry", "binding", "job"], buildOf(sources), (out) => [
    ...["javac", ...QUICK_JVM.map((flag) => `-J${flag}`), "--release", "8", "-proc:none"],
    ...["-Xlint:all,-path,-classfile,-options", "-Werror", "-cp", join(jars, "*"), "-d", out],
  ]);
}

/** The Scala, by the compiler among the line's own jars. */
export async function compileOperator(sources: Sources, line: SparkLine): Promise<Classes> {
  const jars = join(await installSpark(line), "jars");
  const [, scala] = /scala-library-(\d+\.\d+)/.exec(readdirSync(jars).join()) ?? [];
  const isOldest = line === SPARK_LINES[0];
  const folders = ["operator", `lines/${line}`, `lines/${line[0]}.x`];
  const name = [line, scala, buildOf(sources)].join("_").replaceAll(".", "_");
  return compile(sources, folders, name, (out) => [
    ...[findJava(), ...QUICK_JVM, "-cp", join(jars, "*"), "scala.tools.nsc.Main", "-usejavacp"],
    ...["-release", isOldest ? "8" : "17", "-deprecation", "-feature", "-unchecked"],
    ...[
      "-Ywarn-unused:imports,locals",
      "-Xfatal-warnings",
      "-Xno-forwarders",
      "-g:line",
      "-d",
      out,
    ],
  ]);
}

async function compile(
  sources: Sources,
  folders: string[],
  name: string,
  commandFor: (out: string) => string[],
): Promise<Classes> {
  const scratch = mkdtempSync(join(tmpdir(), "spark-node-jvm-"));
  try {
    const out = join(scratch, "classes");
    mkdirSync(out);
    const [program, ...args] = [...commandFor(out), ...stage(sources, folders, name, scratch)];
    const [code] = (await once(spawn(program, args, { stdio: "inherit" }), "exit")) as [number];
    if (code !== 0) throw new Error(`${folders.join(", ")} did not compile.`);
    const paths = readdirSync(out, { recursive: true, encoding: "utf8" });
    const classes = paths.filter((path) => path.endsWith(".class"));
    return Object.fromEntries(classes.map((path) => [path, readFileSync(join(out, path))]));
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
