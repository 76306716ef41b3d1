// Records what each Spark line sends a worker, for the tests that need no JVM. Run after a build:
//   npm run record-wire [-- 4.3 ...]
import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { homedir, tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { installSpark } from "../../src/driver/install-spark.js";
import { layoutFor, SPARK_LINES, type SparkLine } from "../../src/protocol/spark-lines.js";

const here = fileURLToPath(new URL(".", import.meta.url));
const root = join(here, "../..");
const CONF = {
  // The recordings are of Spark's own operators.
  "spark.node.operator": "false",
  "spark.python.worker.reuse": "false",
  "spark.sql.execution.arrow.maxRecordsPerBatch": "2",
  "spark.sql.session.timeZone": "Europe/Paris",
  "spark.sql.shuffle.partitions": "1",
  "spark.driver.host": "127.0.0.1",
  "spark.ui.enabled": "false",
};
/** The daemon's pid and its "ok". */
const GREETING_BYTES = 10;

/** Blanks this machine's folders, and the barrier secret. Every length on the wire stays as it was. */
function anonymous(bytes: Buffer): string {
  const blank = (text: string, path: string): string =>
    text.replaceAll(path, "_".repeat(path.length));
  const text = [root, `${homedir()}/`].reduce(blank, bytes.toString("latin1"));
  const safe = text.replace(/(?<="secret":")\w+/, (secret) => "0".repeat(secret.length));
  return Buffer.from(safe, "latin1").toString("base64");
}

async function record(line: SparkLine, folder: string): Promise<void> {
  const tap = join(folder, "tap");
  const command = [process.execPath, "--import", import.meta.resolve("tsx"), `${here}tap.ts`];
  fs.writeFileSync(tap, `#!/bin/sh\nexec '${command.join("' '")}' "$@"\n`, { mode: 0o700 });
  fs.copyFileSync(`${here}job.ts`, join(folder, "job.mts"));
  fs.mkdirSync(join(folder, "node_modules"));
  fs.symlinkSync(root, join(folder, "node_modules/spark-node"));

  const conf = Object.entries({ ...CONF, "spark.node.executable": tap });
  const options = ["--master", "local[1]", ...conf.flatMap((pair) => ["--conf", pair.join("=")])];
  execFileSync(join(root, "bin/spark-node"), ["submit", ...options, "job.mts"], {
    cwd: folder,
    env: { ...process.env, SPARK_HOME: await installSpark(line) },
    stdio: "inherit",
  });

  const names = fs.readdirSync(folder).filter((file) => file.endsWith(".sent"));
  const tasks = names.map((file): [string, object] => {
    const name = basename(file, ".sent");
    const sent = fs.readFileSync(join(folder, file));
    const answered = fs.readFileSync(join(folder, `${name}.answered`));
    const afterSecret = sent.subarray(4 + sent.readInt32BE());
    return [
      name,
      { sent: anonymous(afterSecret), answered: anonymous(answered.subarray(GREETING_BYTES)) },
    ];
  });
  const fixture = join(root, `test/fixtures/wire/${line}.json.gz`);
  fs.writeFileSync(fixture, gzipSync(JSON.stringify(Object.fromEntries(tasks))));
  console.log(`Recorded ${tasks.length} tasks of Spark ${line}.`);
}

const chosen = process.argv.slice(2).map((version) => layoutFor(version).line);
for (const line of chosen.length > 0 ? chosen : SPARK_LINES) {
  const folder = fs.mkdtempSync(join(tmpdir(), "record-"));
  await record(line, folder).finally(() => fs.rmSync(folder, { recursive: true }));
}
