// Compiles src/bindings/jvm into the jar that is committed, so that users need no compiler.
//   (nothing)  for every Spark line
//   LINE...    for those lines only, to try a change quickly: tests refuse such a jar
//   --check    fails unless the committed jar is what the source compiles to
import { zipSync } from "fflate";
import { readFileSync, writeFileSync } from "node:fs";
import { JVM_JAR } from "../../src/archive/jvm-jar.js";
import { layoutFor, SPARK_LINES } from "../../src/protocol/spark-lines.js";
import { compileBinding, compileOperator, type Classes } from "./compile.js";
import { readSources } from "./sources.js";

const JOBS = 2;
/** Zip stores local time, so this gives the same bytes in every time zone. */
const ENTRY_TIME = "2000-01-01T12:00:00";

const args = process.argv.slice(2);
const isCheck = args[0] === "--check";
const lines = isCheck || args.length === 0 ? SPARK_LINES : args.map((it) => layoutFor(it).line);
const sources = readSources();
const queue = [
  ...lines.map((line) => () => compileOperator(sources, line)),
  () => compileBinding(sources),
];
const classes: Classes = {};
const work = async (): Promise<void> => {
  for (let job = queue.shift(); job; job = queue.shift()) Object.assign(classes, await job());
};
await Promise.all(Array.from({ length: JOBS }, work));

const sorted = Object.keys(classes).sort();
const entries = Object.fromEntries(sorted.map((path) => [path, classes[path]]));
const jar = zipSync(entries, { level: 9, mtime: ENTRY_TIME });
if (!isCheck) writeFileSync(JVM_JAR, jar);
else if (readFileSync(JVM_JAR).equals(jar)) console.log("The JVM classes match their source.");
else
  throw new Error(`${JVM_JAR} is not what its source compiles to. Run npm run generate:classes.`);
