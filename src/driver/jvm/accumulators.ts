import { randomBytes } from "node:crypto";
import { join } from "node:path";
import { Accumulator } from "../../functions/accumulator.js";
import type { JavaObject } from "../gateway/gateway.js";
import type { AccumulatorAccess } from "../thread/accumulator-server.js";
import type { SideThread } from "../thread/side-thread.js";
import { privateFolder } from "./private-folder.js";
import type { SparkApi } from "./spark-api.js";
import { Tallies } from "./tallies.js";

// Ids run on across sessions, so that an earlier session's accumulator never adds to a later one's.
let nextId = 0;

/** A session's accumulators. In the JVM they are all one object, which carries their updates. */
export class Accumulators {
  readonly tallies = new Tallies(() => [nextId, this.create()]);
  readonly #totals = new Map<number, number>();
  #thread: SideThread | undefined;

  static async start(
    thread: SideThread,
    context: JavaObject,
    api: SparkApi,
  ): Promise<Accumulators> {
    const access = accessFor(context, api);
    const address = await thread.call("serveAccumulators", access);
    const carrier = context.gateway.construct(
      "org.apache.spark.api.python.PythonAccumulatorV2",
      ...("secret" in access ? ["127.0.0.1", address, access.secret] : [address]),
    );
    context.call("sc").call("register", carrier);
    return new Accumulators(thread, carrier);
  }

  private constructor(
    thread: SideThread,
    readonly carrier: JavaObject,
  ) {
    this.#thread = thread;
  }

  create(): Accumulator {
    const id = nextId++;
    return new Accumulator(id, {
      add: (amount) => this.#add(id, amount),
      read: () => {
        this.#catchUp();
        return this.#totals.get(id) ?? 0;
      },
    });
  }

  /** The totals stay readable. */
  close(): void {
    this.#catchUp();
    this.#thread = undefined;
    this.tallies.tell("stop");
  }

  #catchUp(): void {
    for (const [id, sum] of this.#thread?.callSync("takeAccumulatorSums") ?? []) this.#add(id, sum);
  }

  #add(id: number, amount: number): void {
    this.#totals.set(id, (this.#totals.get(id) ?? 0) + amount);
  }
}

function accessFor(context: JavaObject, api: SparkApi): AccumulatorAccess {
  const conf = context.call("getConf");
  const byDefault = process.env.PYSPARK_UDS_MODE === "true";
  const usesUnixSockets =
    api.hasUnixSockets &&
    conf.call<boolean>("getBoolean", "spark.python.unix.domain.socket.enabled", byDefault);
  if (!usesUnixSockets) return { secret: randomBytes(32).toString("hex") };
  const tempFolder = context.gateway
    .class("java.lang.System")
    .call<string>("getProperty", "java.io.tmpdir");
  const parent = conf.call<string>("get", "spark.python.unix.domain.socket.dir", tempFolder);
  return { path: join(privateFolder(context.gateway, parent), "sums") };
}
