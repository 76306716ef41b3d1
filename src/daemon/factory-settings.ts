import { SparkNodeError } from "../errors.js";
import type { LocalServer } from "../protocol/task-preamble.js";

// What Spark's PythonWorkerFactory says through the environment of the process that it starts.

export function usesUnixSockets(env: NodeJS.ProcessEnv): boolean {
  return env.PYTHON_UNIX_DOMAIN_ENABLED?.toLowerCase() === "true";
}

export function factorySecret(env: NodeJS.ProcessEnv): string {
  if (env.PYTHON_WORKER_FACTORY_SECRET) return env.PYTHON_WORKER_FACTORY_SECRET;
  throw new SparkNodeError(
    "ERR_AUTHENTICATION",
    "The worker was given no secret. Spark's executor starts this program; people run spark-node.",
  );
}

/** Where to connect back to, if `spark.python.use.daemon` is false. */
export function factoryServer(env: NodeJS.ProcessEnv): LocalServer | undefined {
  const { PYTHON_WORKER_FACTORY_SOCK_PATH: path, PYTHON_WORKER_FACTORY_PORT: port } = env;
  if (path) return { path };
  return port ? { port: Number(port), secret: factorySecret(env) } : undefined;
}
