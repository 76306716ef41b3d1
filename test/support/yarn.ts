// A real YARN. It has a network of its own, with only loopback, so Hadoop's usual ports are free.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, openSync, readdirSync, readFileSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { NEWEST_LINE } from "../../src/driver/install-spark.js";
import { findJava } from "../../src/driver/spark-home/find-java.js";
import { HIDE_THEN_RUN, pathWithoutNode } from "./cluster.js";
import { withOwnNetwork } from "./hosts.js";
import { cachedFolder } from "./npm-install.js";
import { eventually } from "./processes.js";
import { scratchFolder, writeFiles } from "./scratch.js";
import { QUICK_JVM, ROOT, sparkHome } from "./spark.js";

const SOURCES = join(ROOT, "test/support/yarn");
const FROM_SPARK = /^(hadoop-client-|slf4j-api|log4j-|jcl-over-slf4j|snappy-java)/;
const QUEUE = {
  "yarn.scheduler.capacity.root.queues": "default",
  "yarn.scheduler.capacity.root.default.capacity": 100,
  "yarn.scheduler.capacity.maximum-am-resource-percent": 1,
};

/**
 * Containers find the `hidden` folders empty, and no `node` on their PATH. Its memory
 * settings are YARN's defaults, unless `settings` say otherwise.
 */
export async function startYarn(hidden, settings = {}) {
  const folder = scratchFolder();
  const confFolder = join(folder, "conf");
  const PATH = pathWithoutNode(join(folder, "bin"));
  writeFiles(confFolder, {
    "capacity-scheduler.xml": hadoopXml(QUEUE),
    "yarn-site.xml": hadoopXml({
      "yarn.resourcemanager.hostname": "127.0.0.1",
      "yarn.nodemanager.hostname": "127.0.0.1",
      "yarn.nodemanager.bind-host": "127.0.0.1",
      "yarn.nodemanager.admin-env": `MALLOC_ARENA_MAX=4,PATH=${PATH}`,
      "yarn.nodemanager.local-dirs": join(folder, "local"),
      "yarn.nodemanager.log-dirs": join(folder, "logs"),
      "yarn.nodemanager.resource.memory-mb": 32768,
      "yarn.nodemanager.disk-health-checker.enable": false,
      "yarn.resourcemanager.nodemanagers.heartbeat-interval-ms": 200,
      "yarn.resourcemanager.am.max-attempts": 1,
      ...settings,
    }),
  });
  const log = join(folder, "yarn.log");
  mkdirSync(join(folder, "logs"));
  writeFiles(folder, { "Yarn.java": readFileSync(join(SOURCES, "Yarn.java")) });
  const server = [
    ...[findJava(), ...QUICK_JVM.split(" "), "-Xmx512m", "-Dlog4j2.level=warn"],
    ...["--add-opens=java.base/java.lang=ALL-UNNAMED"],
    ...["-cp", [confFolder, ...(await serverJars())].join(":"), "Yarn.java"],
  ];
  // Process 1 of a namespace takes every container with it. A shell also reaps their orphans.
  const init = ["sh", "-c", '"$@"; exit', "sh"];
  const alone = ["--pid", "--fork", "--kill-child", "--mount-proc"];
  const hide = ["sh", "-c", HIDE_THEN_RUN, "sh", ...hidden, "--"];
  const child = spawn(...withOwnNetwork("unshare", [...alone, ...hide, ...init, ...server]), {
    cwd: folder,
    env: { PATH, LANG: "C.UTF-8", JAVA_HOME: join(realpathSync(findJava()), "../..") },
    stdio: ["pipe", "pipe", openSync(log, "w")],
  });
  const exited = once(child, "exit");
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  // Hadoop's warnings come on the same stream.
  const nextAnswer = async () => {
    const { value, done } = await lines.next();
    if (done) throw new Error(`YARN has ended:\n${readFileSync(log, "utf8").slice(-6000)}`);
    return value.startsWith("ANSWER ") ? value.slice("ANSWER ".length) : nextAnswer();
  };
  await nextAnswer();
  const ask = async (verb, name) => {
    child.stdin.write(`${verb} ${name}\n`);
    const [id, state, status] = (await nextAnswer()).split(" ");
    return { id, state, status };
  };
  /** What each container of an application has written to one stream, the first container first. */
  const logs = async (name, stream) => {
    const application = join(folder, "logs", (await ask("status", name)).id);
    const containers = existsSync(application) ? readdirSync(application).sort() : [];
    const files = containers.map((it) => join(application, it, stream));
    return files.filter(existsSync).map((it) => readFileSync(it, "utf8"));
  };

  return {
    pid: child.pid,
    env: { HADOOP_CONF_DIR: confFolder, PATH },
    conf: {
      "spark.master": "yarn",
      "spark.yarn.jars": `local:${await sparkHome()}/jars/*`,
      "spark.yarn.stagingDir": join(folder, "staging"),
      "spark.executor.instances": "1",
      "spark.yarn.am.extraJavaOptions": QUICK_JVM,
      "spark.driver.extraJavaOptions": QUICK_JVM,
      "spark.executor.extraJavaOptions": QUICK_JVM,
      "spark.task.maxFailures": "1",
    },
    /** A program and its arguments, for a command in YARN's network. */
    inside: (program, args): [string, string[]] => [
      "nsenter",
      [`--target=${child.pid}`, "--user", "--net", "--uts", "--preserve-credentials"].concat(
        program,
        args,
      ),
    ],
    logs,
    kill: (name) => ask("kill", name),
    finalStatus: (name) =>
      eventually(async () => {
        const { state, status } = await ask("status", name);
        return ["FINISHED", "FAILED", "KILLED"].includes(state) && status;
      }, `${name} to end`),
    stop: async () => {
      child.stdin.end();
      await exited;
    },
  };
}

async function serverJars() {
  const pom = readFileSync(join(SOURCES, "pom.xml"), "utf8");
  const script = `cat >pom.xml <<'END' && mvn --batch-mode --quiet >&2\n${pom}END`;
  const fetched = await cachedFolder("yarn", "", script);
  const jars = join(await sparkHome(NEWEST_LINE), "jars");
  const own = readdirSync(jars).filter((name) => FROM_SPARK.test(name));
  return [join(fetched, "jars/*"), ...own.map((name) => join(jars, name))];
}

function hadoopXml(settings) {
  const properties = Object.entries(settings).map(
    ([name, value]) => `<property><name>${name}</name><value>${value}</value></property>`,
  );
  return `<configuration>${properties.join("")}</configuration>`;
}
