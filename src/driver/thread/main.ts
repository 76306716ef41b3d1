// The entry point of the side thread: see side-thread.ts.
import { parentPort, workerData, type MessagePort } from "node:worker_threads";
import { SparkNodeError, type ErrorCode } from "../../errors.js";
import { Connection, type GatewayEndpoint } from "../gateway/connection.js";
import { download, upload } from "../gateway/served-socket.js";
import { serveAccumulators, takeAccumulatorSums } from "./accumulator-server.js";
import { startJvm, stopJvm, type JvmLaunch } from "./jvm-process.js";

export interface ThreadData {
  /** Set to 1 once an outcome is waiting on `syncPort`. */
  readonly answered: Int32Array;
  readonly syncPort: MessagePort;
}

export interface Request {
  readonly name: keyof Operations;
  readonly args: unknown[];
  /** Absent when the caller is blocked. */
  readonly replyPort?: MessagePort;
}

export type Outcome = { value: unknown } | { code: ErrorCode; message: string };
export type Operations = typeof operations;

const { answered, syncPort } = workerData as ThreadData;
let connection: Connection;

async function attach(endpoint: GatewayEndpoint): Promise<GatewayEndpoint> {
  connection = await Connection.open(endpoint);
  return endpoint;
}

const operations = {
  start: async (launch: JvmLaunch): Promise<GatewayEndpoint> => attach(await startJvm(launch)),
  attach,
  send: (batch: string[]): Promise<string[]> =>
    Promise.all(batch.map((command) => connection.send(command))),
  stop: stopJvm,
  download,
  upload,
  serveAccumulators,
  takeAccumulatorSums,
};

async function perform({ name, args }: Request): Promise<Outcome> {
  try {
    return { value: await (operations[name] as (...args: unknown[]) => unknown)(...args) };
  } catch (error) {
    const code = error instanceof SparkNodeError ? error.code : "ERR_SPARK_START";
    return { code, message: (error as Error).message };
  }
}

function wakeCaller(): void {
  Atomics.store(answered, 0, 1);
  Atomics.notify(answered, 0);
}

parentPort?.on("message", (request: Request) => {
  void perform(request).then((outcome) => {
    const moved = "value" in outcome && outcome.value instanceof ArrayBuffer ? [outcome.value] : [];
    (request.replyPort ?? syncPort).postMessage(outcome, moved);
    if (!request.replyPort) wakeCaller();
  });
});
process.on("exit", wakeCaller);
