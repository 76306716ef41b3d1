import { chmodSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { SparkSession } from "spark-node";
import { planLaunch } from "../../src/driver/launch/plan-launch.js";

delete process.env.SPARK_CONF_DIR;

t.test("only the settings that the JVM's start needs reach the command line", async (t) => {
  const settings = new Map([
    ["spark.driver.memory", "2g"],
    ["spark.hadoop.fs.s3a.secret.key", "hush"],
  ]);
  const { command } = planLaunch("/my spark", ["--master", "yarn"], settings);
  t.equal(command[0], "/my spark/bin/spark-submit");
  t.match(command.join(" "), "--master yarn --conf spark.driver.memory=2g");
  t.notMatch(command.join(" "), "hush");
});

t.test("a driver elsewhere is refused", async (t) => {
  const elsewhere = [
    ["--deploy-mode", "cluster"],
    ["--deploy-mode=cluster"],
    ["--conf", "spark.submit.deployMode=cluster"],
    ["--remote", "sc://localhost"],
  ];
  for (const options of elsewhere) {
    t.throws(() => planLaunch("/spark", options, new Map()), { code: "ERR_UNSUPPORTED" });
  }
  t.ok(planLaunch("/spark", ["--deploy-mode", "client", "--name", "cluster"], new Map()));
});

t.test("the user's log4j configuration is left alone", async (t) => {
  const logConfig = (home, options = []) => planLaunch(home, options, new Map()).logConfig;
  t.match(logConfig("/spark"), "rootLogger.level = warn");
  t.notOk(logConfig(t.testdir({ conf: { "log4j2.properties": "" } })));
  t.notOk(logConfig("/spark", ["--driver-java-options", "-Dlog4j2.configurationFile=mine"]));
});

t.test("a Spark that cannot start", async (t) => {
  const home = t.testdir({
    jars: {},
    bin: { "spark-submit": "echo 'Error: no good' >&2; exit 3" },
  });
  chmodSync(join(home, "bin", "spark-submit"), 0o755);
  process.env.SPARK_HOME = home;
  const start = () => SparkSession.builder().getOrCreate();
  await t.rejects(start(), { code: "ERR_SPARK_START", message: /exit code 3.\nError: no good/ });
  process.env.JAVA_HOME = home;
  await t.rejects(start(), { code: "ERR_JAVA_NOT_FOUND", message: /JAVA_HOME.*Install Java 17/ });
});
