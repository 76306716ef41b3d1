import { unzipSync } from "fflate";
import { readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { BINDINGS_FOLDER } from "./archive-format.js";

export const JVM_FOLDER = join(BINDINGS_FOLDER, "jvm");

/** scripts/jvm compiles it, so that neither an install nor a build needs Java. */
export const JVM_JAR = join(JVM_FOLDER, "spark-node-jvm.jar");

/** The class that adds the operator to a running session. */
export function installerClass(): string {
  return bindingClass("Operator");
}

let bindingPackage: string | undefined;

/** The full name of one of the binding's classes, whose package is named after its build. */
export function bindingClass(simpleName: string): string {
  bindingPackage ??= findBindingPackage();
  return `${bindingPackage}.${simpleName}`;
}

function findBindingPackage(): string {
  const paths: string[] = [];
  unzipSync(readFileSync(JVM_JAR), { filter: ({ name }) => paths.push(name) < 0 });
  const [path] = paths.filter((name) => name.endsWith("/Operator.class"));
  return posix.dirname(path).replaceAll("/", ".");
}
