import { installerClass, JVM_JAR } from "../../archive/jvm-jar.js";
import type { Driver } from "./driver.js";

const installed = new WeakSet<Driver>();

/** Adds our operator to the session, once. Where it cannot run, the JVM logs why. */
export function installOperator(driver: Driver): void {
  if (installed.has(driver)) return;
  const { gateway, session } = driver;
  const loader = session.call("sharedState").call("jarClassLoader");
  loader.call("addURL", gateway.construct("java.io.File", JVM_JAR).call("toURI").call("toURL"));
  loader.call("loadClass", installerClass()).call("newInstance").call("install", session, JVM_JAR);
  installed.add(driver);
}
