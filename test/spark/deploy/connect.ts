import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { startServer } from "../../support/cluster.js";
import { eventually, exists } from "../../support/processes.js";
import { python } from "../../support/python.js";
import { sparkEnv, sparkHome } from "../../support/spark.js";
import { confOptions, EXTENSIONS, JOBS, reports, succeed } from "./support.js";

const SERVER = "org.apache.spark.sql.connect.service.SparkConnectServer";
/** Spark closes an idle worker after 60 to 70 s, and the daemon leaves 15 s after that. */
const IDLE_SECONDS = 120;

export async function hasConnectServer() {
  const jars = readdirSync(join(await sparkHome(), "jars"));
  return jars.some((name) => name.startsWith("spark-connect_"));
}

/** Runs two sessions, and gives the test of what they leave, for when other tests have run. */
export async function testConnect(t, { cwd, zip, jar }) {
  const env = await sparkEnv();
  const conf = {
    ...EXTENSIONS,
    "spark.connect.grpc.binding.address": "127.0.0.1",
    "spark.connect.grpc.binding.port": "0",
  };
  writeFileSync(join(cwd, "served.txt"), "the server's");
  const files = ["--jars", jar, "--files", "served.txt"];
  const options = ["--class", SERVER, ...files, ...confOptions(conf), "spark-internal"];
  const server = await startServer("spark-submit", options, {
    cwd,
    env,
    ready: /Spark Connect server started at: .*:(\d+)\n/,
  });
  const client = [join(JOBS, "connect_client.py"), `sc://127.0.0.1:${server.match[1]}`];
  const PYTHONPATH = [zip, dirname(env.SPARK_HOME)].join(delimiter);
  const found = reports(await succeed(await python(), client, { cwd, env: { PYTHONPATH } }));

  t.strictSame(found.sql, [["hello Michael"]], "scalar, aggregate and table functions in SQL");
  t.strictSame(found.column, [[1]], "call_function");
  t.strictSame(found.files, [["the server's", "the client's"]], "--files, and an artifact");
  for (const use of ["zip column", "zip frame", "zip register"]) {
    t.match(found[use], /ERR_UNSUPPORTED.*Build a \.jar/, use);
  }
  const sessions = [found.first, found.second].map(([[json]]) => JSON.parse(json));
  const pids = new Set(sessions.flatMap((session) => session.pids));
  t.equal(pids.size, 4, "each session has a worker and a daemon");
  t.equal(sessions[0].workerMode, "700", "the unpacked worker is private");
  const haveGone = () => ![...pids].some(exists);
  const ended = eventually(haveGone, "the sessions' processes to end", IDLE_SECONDS).catch(String);

  return async (t) => {
    t.equal(await ended, true, "the sessions' workers and daemons have gone");
    t.ok(exists(server.pid), "while the server runs on");
    await server.stop();
    t.notOk(existsSync(sessions[0].worker), "the unpacked worker goes with the server");
  };
}
