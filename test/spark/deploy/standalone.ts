import { readFileSync } from "node:fs";
import { join } from "node:path";
import { startCluster } from "../../support/cluster.js";
import { scratchFolder } from "../../support/scratch.js";
import { isAtLeast, ROOT } from "../../support/spark.js";
import { checkJavaJob, prepareJavaJob } from "./java.js";
import { confOptions, EXAMPLES, EXTENSIONS, JOBS, packNode, reports, succeed } from "./support.js";

/** All the ways in, on executors that have neither the driver's files nor a Node of their own. */
export async function testStandalone(t, { cwd, zip, jar }) {
  const project = ["dist", "node_modules", "src", "examples", "test"].map((it) => join(ROOT, it));
  const cluster = await startCluster(scratchFolder(), [cwd, ...project]);
  t.teardown(cluster.stop);
  t.plan(4);
  const options = [
    ...["--archives", `${await packNode(cwd)}#node,${await prepareJavaJob(cwd)}`],
    ...confOptions({
      ...cluster.conf,
      "spark.node.executable": "./node/bin/node",
      "spark.local.dir": join(cwd, "local"),
    }),
  ];

  await t.test("a TypeScript job", async (t) => {
    const cli = ["--import", "tsx", join(ROOT, "src/cli/main.ts"), "submit"];
    const job = [join(JOBS, "on-cluster.ts"), zip];
    const stdout = await succeed(process.execPath, [...cli, ...options, ...job], { cwd: ROOT });
    t.match(stdout, /hello 0.*hello 1/s);
    checkSurroundings(t, stdout);
  });

  await t.test("a PySpark job", async (t) => {
    const job = ["--py-files", zip, join(JOBS, "on_cluster.py"), join(EXAMPLES, "job.py"), zip];
    const stdout = await succeed("spark-submit", [...options, ...job], { cwd });
    t.match(stdout, /hello Michael.*red\| +Michael.*red\| +2\|.*hello Justin.*hello Berta/s);
    const { unregistered, isolated } = reports(stdout);
    t.match(unregistered, isAtLeast("4.0") ? /ERR_FILE_NOT_FOUND.*udfs\.register/ : [[1]]);
    t.strictSame(isolated, [[1]], "in a session that Spark isolates");
    checkSurroundings(t, stdout);
  });

  const extensions = Object.entries(EXTENSIONS).flatMap((it) => ["--conf", it.join("=")]);
  await t.test("a Java job", async (t) => {
    const job = ["--class", "Isolated", "--jars", jar, "--files", "note.txt", "job.jar"];
    checkJavaJob(t, await succeed("spark-submit", [...options, ...extensions, ...job], { cwd }));
  });

  await t.test("spark-sql", async (t) => {
    const queries = [
      readFileSync(join(EXAMPLES, "query.sql"), "utf8"),
      `SELECT surroundings('${zip}') FROM range(0, 2, 1, 2);`,
      "SELECT readText('note.txt');",
    ];
    const job = ["--jars", jar, "--files", "note.txt", "-e", queries.join("\n")];
    const stdout = await succeed("spark-sql", [...options, ...extensions, ...job], { cwd });
    t.match(stdout, /^hello Michael$.*^note\.txt$/ms);
    checkSurroundings(t, stdout);
  });
}

function checkSurroundings(t, stdout) {
  const tasks = stdout.match(/^\{"seesDriver".*$/gm).map((json) => JSON.parse(json));
  const workers = tasks.map(
    ({ node }) => /(worker-\d)\/work\/.*\/node\/bin\/node$/.exec(node)?.[1],
  );
  t.strictSame(workers.sort(), ["worker-0", "worker-1"], "each worker ran the shipped Node");
  t.notOk(
    tasks.some(({ seesDriver, nodeOnPath }) => seesDriver || nodeOnPath),
    "with neither the driver's folder in sight nor node on the PATH",
  );
}
