import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import t from "tap";
import { cli } from "../support/cli.js";
import { scratchFolder } from "../support/scratch.js";
import { startSidecar } from "../support/sidecar.js";
import { sparkEnv, sparkLine } from "../support/spark.js";

/** The environment of a machine whose programs only give these versions. */
function machineWith({ node, java, spark }) {
  const root = scratchFolder();
  const write = (path, text) => {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), `#!/bin/sh\necho '${text}'`, { mode: 0o755 });
  };
  if (node) write("path/node", node);
  if (java) write("path/java", `openjdk version "${java}"`);
  if (spark)
    for (const file of ["bin/spark-submit", `jars/spark-core_2.13-${spark}.jar`]) write(file, "");
  return { PATH: join(root, "path"), SPARK_NODE_CACHE: root, SPARK_HOME: spark && root };
}

t.test("a sound machine and sidecar", async (t) => {
  const dir = scratchFolder();
  const sidecar = await startSidecar(dir);
  t.teardown(() => process.kill(sidecar.pid));
  const { code, stdout } = await cli(["doctor", "--sidecar", dir], { env: await sparkEnv() });
  t.equal(code, 0);
  t.match(
    stdout,
    new RegExp(`^ok +Node +v.*\nok +Java .*\nok +Spark +${sparkLine}.*\nok +Sidecar`),
  );
});

t.test("each missing thing is told, with its remedy", async (t) => {
  const args = ["doctor", "--sidecar", scratchFolder()];
  const { code, stdout } = await cli(args, { env: machineWith({}) });
  t.equal(code, 1);
  t.match(stdout, /FAIL +Node .*Install Node 20.19/);
  t.match(stdout, /FAIL +Java .*Install Java/);
  t.match(stdout, /FAIL +Spark .*Install Python.*SPARK_HOME/);
  t.match(stdout, /FAIL +Sidecar .*spark-node serve/);
});

t.test("versions that do not fit", async (t) => {
  const doctor = async (versions) => (await cli(["doctor"], { env: machineWith(versions) })).stdout;
  const unfit = await doctor({ node: "v20.18.0", java: "11.0.2", spark: "9.0.0" });
  t.match(unfit, /FAIL +Node .*v20.18.0.*\nFAIL +Java .*11.0.2.*\nFAIL +Spark +Spark 9.0.0 is not/);
  t.notMatch(await doctor({ node: "v22.0.0", java: "1.8.0_402", spark: "3.5.1" }), "FAIL");
});
