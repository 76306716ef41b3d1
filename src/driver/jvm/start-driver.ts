import { basename } from "node:path";
import { JOB_CLASS } from "../../archive/job/job-format.js";
import { layoutFor } from "../../protocol/spark-lines.js";
import { Gateway, type JavaObject } from "../gateway/gateway.js";
import { hasCode } from "../has-code.js";
import { findSparkHome } from "../install-spark.js";
import { hostJvm } from "../launch/host-jvm.js";
import { JOB_DEFAULTS } from "../launch/job-defaults.js";
import { GATEWAY_APPLICATION, planLaunch } from "../launch/plan-launch.js";
import { submitOptions } from "../launch/submit-options.js";
import { findJava } from "../spark-home/find-java.js";
import type { JvmLaunch } from "../thread/jvm-process.js";
import { SideThread } from "../thread/side-thread.js";
import { Accumulators } from "./accumulators.js";
import { shipWorker } from "./added-files.js";
import { Broadcasts } from "./broadcasts.js";
import { setActiveDriver, type Driver } from "./driver.js";
import { joinHost, shareNode } from "./join-host.js";
import { checkSettingName, settingsWithPrefix } from "./settings.js";
import { sparkApi } from "./spark-api.js";
import { stopStreams } from "./stop-streams.js";

/**
 * Starts a session: in the JVM that runs the job's jar, or else in a new one from spark-submit,
 * which ends with this process.
 */
export async function startDriver(settings: ReadonlyMap<string, string>): Promise<Driver> {
  const jvm = hostJvm() ?? (await planOwnJvm(settings));
  const thread = new SideThread();
  let yarnContext: JavaObject | undefined;
  const stopOnExit = (code: number): void => {
    if (code !== 0 && yarnContext) reportFailure(yarnContext, code);
    thread.callSync("stop");
  };
  process.on("exit", stopOnExit);
  const endJvm = async (): Promise<void> => {
    await thread.call("stop");
    process.off("exit", stopOnExit);
    await thread.end();
  };

  try {
    const endpoint = await ("place" in jvm
      ? thread.call("attach", jvm)
      : thread.call("start", jvm));
    const gateway = new Gateway(thread, endpoint);
    if ("place" in jvm) joinHost(gateway, jvm, settings);
    const parts = await startSession(thread, gateway, settings);
    if ("place" in jvm) shareNode(parts, settings);
    else if (parts.context.call<string>("master") === "yarn") yarnContext = parts.context;
    const stop = async (): Promise<void> => {
      setActiveDriver(undefined);
      try {
        await stopStreams(parts.session);
        await gateway.callAsync(parts.context, "stop");
      } catch (error) {
        if (!hasCode(error, "ERR_JVM_EXITED")) throw error;
      } finally {
        parts.accumulators.close();
        gateway.close();
        await parts.broadcasts.destroyAll();
        await endJvm();
      }
    };
    let stopping: Promise<void> | undefined;
    const driver: Driver = { ...parts, stop: () => (stopping ??= stop()) };
    setActiveDriver(driver);
    return driver;
  } catch (error) {
    await endJvm();
    throw error;
  }
}

async function planOwnJvm(settings: ReadonlyMap<string, string>): Promise<JvmLaunch> {
  findJava();
  return planLaunch(await findSparkHome(), submitOptions(), settings);
}

/** Left to the JVM's own shutdown, YARN would record the application as a success. */
function reportFailure(context: JavaObject, code: number): void {
  try {
    context.call("sc").call("stop", code);
  } catch {
    // The JVM has gone, or the session was stopped.
  }
}

async function startSession(
  thread: SideThread,
  gateway: Gateway,
  settings: ReadonlyMap<string, string>,
): Promise<Omit<Driver, "stop">> {
  const version = gateway.class("org.apache.spark.package").call<string>("SPARK_VERSION");
  const layout = layoutFor(version);
  const api = sparkApi(gateway, layout.line);
  const conf = jobConf(gateway, settings);
  const sessions = gateway.class(api.sessionClass);
  const session = await gateway.callAsync(
    sessions.call("builder").call("config", conf),
    "getOrCreate",
  );
  // The active session belongs to a JVM thread. This sets it for the thread of blocking calls.
  sessions.call("setActiveSession", session);
  const context = gateway.construct(
    "org.apache.spark.api.java.JavaSparkContext",
    session.call("sparkContext"),
  );
  return {
    ...{ thread, gateway, version, layout, api, session, context },
    worker: shipWorker({ context, session, layout }),
    executorEnv: settingsWithPrefix(conf, "spark.executorEnv."),
    broadcasts: new Broadcasts(thread, context),
    accumulators: await Accumulators.start(thread, context, api),
  };
}

/** spark-submit's settings, with the builder's over them and our defaults under them. */
function jobConf(gateway: Gateway, settings: ReadonlyMap<string, string>): JavaObject {
  const conf = gateway.construct("org.apache.spark.SparkConf");
  if ([GATEWAY_APPLICATION, JOB_CLASS].includes(conf.call<string>("get", "spark.app.name", ""))) {
    conf.call("setAppName", basename(process.argv[1] ?? "spark-node"));
  }
  for (const [key, value] of settings) conf.call("set", key, value);
  for (const [key, value] of Object.entries(JOB_DEFAULTS)) conf.call("setIfMissing", key, value);
  for (const [name] of settingsWithPrefix(conf, "spark.node."))
    checkSettingName(`spark.node.${name}`);
  return conf;
}
