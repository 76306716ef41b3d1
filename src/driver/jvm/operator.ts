import { bindingClass, JVM_JAR } from "../../archive/jvm-jar.js";
import type { JavaObject } from "../gateway/gateway.js";
import type { Driver } from "./driver.js";

const installed = new WeakSet<Driver>();

/** Adds our operator to the session, once. Where it cannot run, the JVM logs why. */
export function installOperator(driver: Driver): void {
  if (installed.has(driver)) return;
  newBindingObject(driver, "Operator").call("install", driver.session, JVM_JAR);
  installed.add(driver);
}

/** A new instance of a class in src/bindings/jvm/binding. */
export function newBindingObject({ gateway, session }: Driver, name: string): JavaObject {
  const loader = session.call("sharedState").call("jarClassLoader");
  loader.call("addURL", gateway.construct("java.io.File", JVM_JAR).call("toURI").call("toURL"));
  return loader.call("loadClass", bindingClass(name)).call("newInstance");
}
