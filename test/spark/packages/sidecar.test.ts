import { readdirSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { cli } from "../../support/cli.js";
import { eventually } from "../../support/processes.js";
import { scratchFolder, writeFiles } from "../../support/scratch.js";
import { startSidecar, stopSidecar } from "../../support/sidecar.js";
import { ROOT } from "../../support/spark.js";
import { confOptions, EXTENSIONS, succeed } from "../deploy/support.js";
import { sparkNode } from "./support.js";

const udfs = (name) => `import { readFileSync } from "node:fs";
  import { udf } from "spark-node";
  import { z } from "zod";
  const word = z.string().min(2);
  export const ${name} = udf((text: string) => word.parse(text) + readFileSync("${name}.txt", "utf8"), "string");`;

const JOB = `from pyspark.sql import SparkSession
import archived_1, udfs
spark = SparkSession.builder.getOrCreate()
texts = spark.sql("SELECT 'a' || id AS text FROM range(1)")
print("REPORT", *texts.select(archived_1.archivedShout("text"), udfs.fromZip("text")).first())
print("REPORT", *texts.selectExpr("archivedShout(text)", "fromJar(text)").first())
print("REPORT", *texts.selectExpr("text", "fromJar(text) AS jar").select("jar", udfs.fromZip("text")).first())
try:
    texts.select(udfs.fromZip(texts.text.substr(1, 1))).first()
except Exception:
    print("REPORT failed")`;

t.test(
  "archives with packages, and those of format 1, run through a sidecar",
  { timeout: 600_000 },
  async (t) => {
    const [cwd, dir, captures] = [scratchFolder(), scratchFolder(), scratchFolder()];
    writeFiles(cwd, {
      ...{
        "zip.ts": udfs("fromZip"),
        "fromZip.txt": " zip",
        "jar.ts": udfs("fromJar"),
        "fromJar.txt": " jar",
      },
      ...{ "job.py": JOB, "node_modules/.keep": "" },
    });
    symlinkSync(join(ROOT, "node_modules/zod"), join(cwd, "node_modules/zod"));
    await sparkNode(["build", "zip.ts", "-o", "udfs.zip", "--include", "fromZip.txt"], { cwd });
    await sparkNode(["build", "jar.ts", "-o", "udfs.jar", "--include", "fromJar.txt"], { cwd });

    const sidecar = await startSidecar(dir, { hide: cwd });
    const stored = join(ROOT, "test/fixtures/formats/archived_1");
    const conf = {
      ...EXTENSIONS,
      "spark.node.sidecar": dir,
      "spark.node.capture.dir": captures,
      "spark.local.dir": join(cwd, "local"),
    };
    const archives = ["--py-files", `${stored}.zip,udfs.zip`, "--jars", `${stored}.jar,udfs.jar`];
    const stdout = await succeed("spark-submit", [...confOptions(conf), ...archives, "job.py"], {
      cwd,
    });
    t.strictSame(stdout.match(/(?<=^REPORT ).*/gm), [
      "A0 a0 zip",
      "A0 a0 jar",
      "a0 jar a0 zip",
      "failed",
    ]);
    t.ok(
      await eventually(() => readdirSync(dir).length === 2, "the unpacked packages to be removed"),
    );
    await stopSidecar(sidecar);

    rmSync(cwd, { recursive: true });
    const replayed = await cli(["replay", readdirSync(captures)[0]], { cwd: captures });
    t.match(
      replayed,
      { code: 1, stderr: /fromZip\("a"\) threw .*too_small/s },
      "a capture has its packages",
    );
  },
);
