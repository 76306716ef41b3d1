// The operator's check of a worker's reply, in a JVM with no session. SEED and ROUNDS fuzz further.
import fc from "fast-check";
import { readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import t from "tap";
import { buildOf, readSources } from "../../scripts/jvm/sources.js";
import { installerClass, JVM_JAR } from "../../src/archive/jvm-jar.js";
import { END_OF_ARROW_STREAM } from "../../src/protocol/arrow-stream.js";
import { Marker } from "../../src/protocol/markers.js";
import { encodeInt } from "../../src/protocol/wire-writer.js";
import { formatType } from "../../src/types/format-ddl.js";
import { toSparkJson } from "../../src/types/spark-json.js";
import { arbitraryValue } from "../columns/arbitrary-value.js";
import { encode, OPTIONS, write } from "../columns/support.js";
import { scratchFolder } from "../support/scratch.js";
import { ROOT, run, sparkHome } from "../support/spark.js";
import { arbitraryType, COMMON_PRIMITIVES } from "../types/arbitrary-type.js";

const seed = Number(process.env.SEED ?? 1);
const rounds = Number(process.env.ROUNDS ?? 1000);
const TYPES = 100;

const build = buildOf(readSources());
t.match(
  installerClass(),
  build,
  "the jar is of this source, as npm run generate:classes leaves it",
);

const types = arbitraryType([...COMMON_PRIMITIVES, "void", "interval", "variant"]);
const cases = fc.sample(types, { seed, numRuns: TYPES }).map((type, index) => {
  const options = { ...OPTIONS, largeVarTypes: index % 3 === 0 };
  const values = fc.sample(arbitraryValue(type), { seed, numRuns: 6 });
  const reply = Buffer.concat([
    encodeInt(Marker.StartOfArrowStream),
    encode(write(formatType(type), values, options), options),
    END_OF_ARROW_STREAM,
    encodeInt(Marker.EndOfData),
  ]);
  return [toSparkJson(type), options.largeVarTypes, reply.toString("base64")].join("\t");
});

const cwd = scratchFolder();
const source = readFileSync(join(ROOT, "test/jvm/ReplyFuzz.java"), "utf8");
const scope = `org.apache.spark.sql.sparknode_4_3_2_13_${build}`;
writeFileSync(join(cwd, "ReplyFuzz.java"), source.replace(/^package .*/, `package ${scope};`));
writeFileSync(join(cwd, "cases"), cases.join("\n"));
const classPath = ["-cp", [".", JVM_JAR, join(await sparkHome("4.3"), "jars/*")].join(delimiter)];

const compiled = await run(
  "javac",
  [...classPath, "-J-XX:TieredStopAtLevel=1", "-proc:none", "-d", ".", "ReplyFuzz.java"],
  { cwd },
);
t.equal(compiled.code, 0, compiled.stderr);
const main = [`${scope}.ReplyFuzz`, "cases", String(rounds), String(seed)];
const fuzzed = await run("java", [...classPath, "-Xmx128m", ...main], { cwd });
t.equal(fuzzed.code, 0, "a damaged reply is refused, or read within its buffers", fuzzed);
const { accepted, refused } = JSON.parse(fuzzed.stdout);
t.equal(accepted + refused, TYPES * rounds);
t.ok(
  Math.min(accepted, refused) > (TYPES * rounds) / 10,
  `${accepted} accepted, ${refused} refused`,
);
