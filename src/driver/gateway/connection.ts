import { connect, type Socket } from "node:net";
import { SparkNodeError } from "../../errors.js";
import { commands } from "./codec.js";

export interface GatewayEndpoint {
  /** A loopback address: 127.0.0.1 by default. */
  readonly host?: string;
  readonly port: number;
  readonly secret: string;
}

interface AwaitedReply {
  resolve(line: string): void;
  reject(error: Error): void;
}

const MAX_REPLY_LENGTH = 256 * 2 ** 20;

/** One socket to the gateway. The JVM serves it on a thread of its own, a command at a time. */
export class Connection {
  readonly #socket: Socket;
  readonly #awaited: AwaitedReply[] = [];
  #unfinishedLine = "";
  #failure: Error | undefined;

  static async open({ host = "127.0.0.1", port, secret }: GatewayEndpoint): Promise<Connection> {
    const connection = new Connection(connect({ host, port, noDelay: true }));
    if ((await connection.send(commands.authenticate(secret))) === "!yv") return connection;
    connection.close();
    throw new SparkNodeError("ERR_PROTOCOL", "Spark's gateway refused the job's secret.");
  }

  private constructor(socket: Socket) {
    this.#socket = socket;
    socket.setEncoding("utf8");
    socket.on("data", (text: string) => this.#receive(text));
    socket.on("error", () => this.#fail(jvmEnded()));
    socket.on("close", () => this.#fail(jvmEnded()));
  }

  /** Gives the reply's line. The next command may be sent before it arrives. */
  send(command: string): Promise<string> {
    if (this.#failure) return Promise.reject(this.#failure);
    this.#socket.ref().write(command);
    return new Promise((resolve, reject) => this.#awaited.push({ resolve, reject }));
  }

  close(): void {
    this.#socket.destroy();
  }

  #receive(text: string): void {
    const lines = text.split("\n");
    lines[0] = this.#unfinishedLine + lines[0];
    this.#unfinishedLine = lines.pop() ?? "";
    for (const line of lines) this.#awaited.shift()?.resolve(line);
    if (this.#awaited.length === 0) this.#socket.unref();
    if (this.#unfinishedLine.length > MAX_REPLY_LENGTH) {
      this.#fail(new SparkNodeError("ERR_PROTOCOL", "A reply from Spark is over 256 MB long."));
    }
  }

  #fail(error: Error): void {
    this.#failure ??= error;
    this.close();
    for (const reply of this.#awaited.splice(0)) reply.reject(this.#failure);
  }
}

export function jvmEnded(): SparkNodeError {
  return new SparkNodeError(
    "ERR_JVM_EXITED",
    "Spark's JVM has ended while the job was using it. If nothing on stderr says why, it was " +
      "killed, most often for lack of memory: check spark.driver.memory against the machine's.",
  );
}
