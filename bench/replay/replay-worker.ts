import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { connect } from "node:net";
import { WORKER_FILE } from "../../src/daemon/worker-file.js";
import { readArrowMessage } from "../../src/protocol/arrow-stream.js";
import type { ByteQueue } from "../../src/protocol/byte-queue.js";
import { Marker } from "../../src/protocol/markers.js";
import { SETTING_VARIABLES, SPARK_VERSION_VARIABLE } from "../../src/protocol/settings.js";
import { expectInt, readBytes, readInt, readText } from "../../src/protocol/wire-reader.js";
import type { Parser } from "../../src/protocol/wire-reader.js";
import { encodeBlob } from "../../src/protocol/wire-writer.js";
import { Connection } from "../../src/worker/transport/connection.js";
import { SPARK_LINE } from "../to-command.js";
import type { TaskBytes } from "./task-bytes.js";

/** Six longs of timing, the end of the data, and a count of no accumulators. */
const ENDING_BYTES = 6 * 8 + 4 + 4;

export interface ReplayWorker {
  readonly pid: number;
  /** Runs the task with its rows repeated, and gives the CPU nanoseconds that the worker took. */
  run(task: TaskBytes, repeats: number): Promise<number>;
  stop(): Promise<void>;
}

/** Launches the built daemon as an executor does, and takes a worker from it. */
export async function startReplayWorker(nodeOptions: string): Promise<ReplayWorker> {
  const secret = randomBytes(32).toString("hex");
  const daemon = spawn(WORKER_FILE, ["-m", "pyspark.daemon"], {
    stdio: ["pipe", "pipe", "inherit"],
    env: {
      PATH: process.env.PATH,
      PYTHON_WORKER_FACTORY_SECRET: secret,
      SPARK_REUSE_WORKER: "1",
      [SPARK_VERSION_VARIABLE]: SPARK_LINE,
      [SETTING_VARIABLES["spark.node.options"]]: nodeOptions,
    },
  });
  const [port] = (await once(daemon.stdout, "data")) as [Buffer];
  const socket = connect(port.readInt32BE(), "127.0.0.1");
  const connection = new Connection(socket);
  const pid = await connection.read(readInt);
  await connection.write([encodeBlob(secret)]);
  await connection.read(readText);

  return {
    pid,
    async run({ start, rows, end }, repeats) {
      const before = cpuNanoseconds(pid);
      const sending = connection.write([start, ...new Array<Buffer>(repeats).fill(rows), end]);
      await Promise.all([sending, connection.read(readAnswer)]);
      return cpuNanoseconds(pid) - before;
    },
    async stop() {
      // A worker that ends by itself writes its profile.
      socket.end();
      await connection.closed;
      daemon.stdin.end();
      await once(daemon, "exit");
    },
  };
}

function* readAnswer(queue: ByteQueue): Parser<void> {
  let marker = yield* readInt(queue);
  if (marker === Marker.StartOfArrowStream) {
    while (yield* readArrowMessage(queue));
    marker = yield* readInt(queue);
  }
  if (marker === Marker.Exception) throw new Error(yield* readText(queue));
  yield* readBytes(queue, ENDING_BYTES);
  yield* expectInt(queue, Marker.EndOfStream, "the task's end");
}

/** Of every thread, so the collector's and the compiler's work counts too. Linux only. */
function cpuNanoseconds(pid: number): number {
  return readdirSync(`/proc/${pid}/task`)
    .map((thread) => parseInt(readFileSync(`/proc/${pid}/task/${thread}/schedstat`, "latin1")))
    .reduce((sum, nanoseconds) => sum + nanoseconds);
}
