import type { HostJvm } from "../../archive/job/job-format.js";
import { SparkNodeError } from "../../errors.js";
import type { Gateway } from "../gateway/gateway.js";
import { LAUNCH_SETTINGS } from "../launch/plan-launch.js";
import type { Driver } from "./driver.js";

const EXECUTABLE = "spark.node.executable";

/** The job jar's main class reads this system property too. */
const HAD_SESSION = "sparknode.hadSession";

/** A context takes these for itself, as it starts. */
const STILL_READ = /^spark\.(master|files|archives)$/;

/** These have chosen the cluster, and shaped the driver's container there. */
const CLUSTER_SETTINGS =
  /^spark\.(master$|driver\.(cores|supervise|\w*[mM]emoryOverhead\w*|resource\..+)$|yarn\.(?!executor\.)|kubernetes\.(driver|namespace))/;

/** Checks that the JVM which started the job can give it a session with these settings. */
export function joinHost(
  gateway: Gateway,
  host: HostJvm,
  settings: ReadonlyMap<string, string>,
): void {
  const system = gateway.class("java.lang.System");
  checkNotTooLate(host, settings, (key) => system.call<string | null>("getProperty", key));
  const isSecond = system.call<string | null>("setProperty", HAD_SESSION, "true") !== null;
  if (!isSecond || host.place !== "YARN_CLUSTER") return;
  throw new SparkNodeError(
    "ERR_UNSUPPORTED",
    "In cluster mode YARN gives an application one session, and this job has had it. Call " +
      "spark.stop() only at the job's end.",
  );
}

/** Local mode's workers run on the driver's host, where the main class has already found a Node. */
export function shareNode(
  { context, session }: Pick<Driver, "context" | "session">,
  settings: ReadonlyMap<string, string>,
): void {
  if (context.call<boolean>("isLocal") && !settings.has(EXECUTABLE))
    session.call("conf").call("set", EXECUTABLE, process.execPath);
}

/** Spark would take a setting that the running JVM can no longer obey, and say nothing. */
function checkNotTooLate(
  { place }: HostJvm,
  settings: ReadonlyMap<string, string>,
  submitted: (key: string) => string | null,
): void {
  for (const [key, value] of settings) {
    const isLate =
      (LAUNCH_SETTINGS.test(key) && !STILL_READ.test(key)) ||
      (place !== "CLIENT" && CLUSTER_SETTINGS.test(key));
    if (!isLate || submitted(key) === value) continue;
    throw new SparkNodeError(
      "ERR_UNSUPPORTED_SETTING",
      `The builder sets ${key}, which comes too late: spark-submit started this job's JVM before ` +
        `the job ran. Take it out of the builder, and submit with --conf ${key}=VALUE.`,
    );
  }
}
