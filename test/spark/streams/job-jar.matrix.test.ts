import { join } from "node:path";
import t from "tap";
import { scratchFolder } from "../../support/scratch.js";
import { ROOT } from "../../support/spark.js";
import { build, confOptions, succeed } from "../deploy/support.js";

t.test(
  "spark.stop() ends a stream in a JVM that started first",
  { timeout: 600_000 },
  async (t) => {
    const cwd = scratchFolder();
    const jar = build(join(ROOT, "test/spark/streams/in-jar.ts"), join(cwd, "job.jar"), "--job");
    const stdout = await succeed("spark-submit", [...confOptions({}), jar], { cwd });
    t.match(stdout, /^REFUSED .*groupBy\(\) has none.*lit\("all"\)/m);
    t.strictSame(stdout.match(/^COUNT .*/gm), ["COUNT 3", "COUNT 6"]);
  },
);
