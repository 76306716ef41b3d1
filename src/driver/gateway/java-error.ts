import { SparkNodeError } from "../../errors.js";
import type { JavaObject } from "./gateway.js";
import { shortError, SparkError, type JavaFailure } from "./spark-error.js";

const MAX_CAUSES = 20;

/** Reads an exception and its causes out of the JVM. */
export function errorFromJava(exception: JavaObject): SparkNodeError {
  const sparkThrowable = exception.gateway
    .class("org.apache.spark.util.Utils")
    .call("classForName", "org.apache.spark.SparkThrowable", true, false);
  const chain: JavaFailure[] = [];
  let link: JavaObject | null = exception;
  for (; link && chain.length < MAX_CAUSES; link = link.call<JavaObject | null>("getCause")) {
    const isSparks = sparkThrowable.call<boolean>("isInstance", link);
    chain.push({
      javaClass: link.call("getClass").call<string>("getName"),
      message: link.call<string | null>("getMessage") ?? "",
      errorClass: (isSparks && link.call<string | null>("getErrorClass")) || undefined,
    });
  }
  return shortError(chain);
}

/** Py4J sends the stack trace of its own failure as text. */
export function errorFromRefusal(trace: string): SparkNodeError {
  const missing = /(?:Method|Constructor) (\S+?)\(.*does not exist/.exec(trace);
  if (!missing) return new SparkError(trace.split("\n")[0], { javaClass: "py4j.Py4JException" });
  return new SparkNodeError(
    "ERR_NO_SUCH_METHOD",
    `This release of Spark has no ${missing[1]}() that takes these arguments. Check their types, ` +
      "and the release in which Spark added it.",
  );
}
