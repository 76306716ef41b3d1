import { spawn } from "node:child_process";
import { once } from "node:events";
import { connect } from "node:net";
import { WORKER_FILE } from "../../src/daemon/worker-file.js";
import { readBlob, readInt } from "../../src/protocol/wire-reader.js";
import { encodeBlob, encodeInt } from "../../src/protocol/wire-writer.js";
import { Connection } from "../../src/worker/transport/connection.js";
import { readAnswer } from "./recordings.js";

export const SECRET = "0123456789abcdef".repeat(4);

/** Launches the worker file as an executor does. It replays recordings, and invents no task. */
export function launchDaemon(
  t,
  env = {},
  line = "4.3",
  { command = [WORKER_FILE], cwd = "." } = {},
) {
  const [program, ...args] = command;
  const child = spawn(program, [...args, "-m", "pyspark.daemon", "pyspark.worker"], {
    cwd,
    env: {
      PATH: process.env.PATH,
      PYTHON_WORKER_FACTORY_SECRET: SECRET,
      SPARK_NODE_SPARK_VERSION: `${line}.0`,
      SPARK_REUSE_WORKER: "1",
      ...env,
    },
  });
  const output = { stdout: Buffer.alloc(0), stderr: "" };
  child.stdout.on("data", (chunk) => (output.stdout = Buffer.concat([output.stdout, chunk])));
  child.stderr.on("data", (chunk) => (output.stderr += chunk));
  child.stdin.on("error", () => {});
  const exited = once(child, "close").then(([code, signal]) => code ?? signal);
  const port = once(child.stdout, "data").then(([bytes]) => bytes.readInt32BE());
  t.teardown(() => (child.stdin.end(), exited));

  /** Connects, and reads the pid. */
  async function open() {
    const socket = connect(await port, "127.0.0.1");
    const connection = new Connection(socket);
    t.teardown(() => socket.destroy());
    const pid = await connection.read(readInt);
    const present = async (secret) => {
      await connection.write([encodeBlob(secret)]);
      return String(await connection.read((queue) => readBlob(queue, "bytes in a secret")));
    };
    const answer = () => connection.read((queue) => readAnswer(queue, line));
    const ask = (bytes) => (socket.write(bytes), answer());
    return { socket, connection, pid, present, answer, ask };
  }

  async function logIn() {
    const client = await open();
    if ((await client.present(SECRET)) !== "ok") throw new Error("The daemon refused its secret.");
    return client;
  }

  return {
    child,
    output,
    exited,
    port,
    open,
    logIn,
    kill: (pid) => child.stdin.write(encodeInt(pid)),
  };
}
