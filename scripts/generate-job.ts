// Makes the fixture of the job jar's current format. It leaves out the runtime, which is nearly all
// of a jar's bytes, and which the tests put back.
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { zip } from "../src/archive/build-archive.js";
import { buildJob } from "../src/archive/job/build-job.js";
import { JOB_FORMAT } from "../src/archive/job/job-format.js";
import { temporaryFolder } from "../src/modules/packages/cache.js";

/** A package behind a link, an included file and a tsconfig.json, so that every field is used. */
const PROJECT = {
  "package.json": '{ "type": "module" }',
  "tsconfig.json": '{ "compilerOptions": { "paths": { "~/*": ["./*"] } } }',
  "node_modules/.store/node_modules/loud/index.js": 'exports.shout = (text) => text + "!";',
  "greeting.txt": "hello",
  "greet.ts": `import { readFileSync } from "node:fs";
import { shout } from "loud";
export const greet = (name: string) => shout(readFileSync("greeting.txt", "utf8") + " " + name);`,
  "job.ts": `import { SparkSession, lit, udf } from "spark-node";
import { greet } from "~/greet";
const name = process.argv[2];
if (name === "no session") console.log(greet(name));
else {
  const spark = await SparkSession.builder().getOrCreate();
  await spark.range(1).select(udf(greet, "string")(lit(name))).show();
}`,
};

const fixture = resolve(`test/fixtures/formats/job_${JOB_FORMAT}.jar`);
const project = join(temporaryFolder(), "project");
for (const [path, text] of Object.entries(PROJECT)) {
  mkdirSync(dirname(join(project, path)), { recursive: true });
  writeFileSync(join(project, path), text);
}
process.chdir(project);
symlinkSync(".store/node_modules/loud", "node_modules/loud");
const { entries } = buildJob("job.ts", { include: ["greeting.txt"] });
const kept = Object.entries(entries).filter(([path]) => !path.includes("/runtime."));
writeFileSync(fixture, zip(Object.fromEntries(kept)), { flag: "wx" });
