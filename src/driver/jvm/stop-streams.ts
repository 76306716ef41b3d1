import type { JavaObject } from "../gateway/gateway.js";

/**
 * Spark leaves streaming queries running when its context stops. In a JVM that outlives the
 * session they would go on, and a `foreachBatch` would keep the job alive.
 */
export async function stopStreams(session: JavaObject): Promise<void> {
  const queries = session.call("streams").call("active").elements();
  await Promise.allSettled(queries.map((query) => session.gateway.callAsync(query, "stop")));
}
