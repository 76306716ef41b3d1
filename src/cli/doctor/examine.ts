import { checkSidecar } from "../../daemon/sidecar/check.js";
import { checkJava } from "./check-java.js";
import { checkNode } from "./check-node.js";
import { checkSpark, findInstalledSpark } from "./check-spark.js";

export interface Finding {
  readonly subject: string;
  readonly ok: boolean;
  /** What was found, and if it is not ok, how to mend it. */
  readonly message: string;
}

/** Runs every check, whatever the earlier ones found. Starts no Spark and installs nothing. */
export async function examine(sidecar: string | undefined): Promise<Finding[]> {
  let sparkVersion: string | undefined;
  const spark = attempt("Spark", () => {
    const installed = findInstalledSpark();
    sparkVersion = installed?.version;
    return checkSpark(installed);
  });
  return [
    attempt("Node", checkNode),
    attempt("Java", () => checkJava(sparkVersion)),
    spark,
    ...(sidecar === undefined ? [] : [{ subject: "Sidecar", ...(await checkSidecar(sidecar)) }]),
  ];
}

/** A check gives what it found, or throws an error that says how to mend it. */
function attempt(subject: string, check: () => string): Finding {
  try {
    return { subject, ok: true, message: check() };
  } catch (error) {
    return { subject, ok: false, message: (error as Error).message };
  }
}
