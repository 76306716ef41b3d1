import { SparkNodeError } from "../../errors.js";
import { noteCaller } from "../caller-stack.js";
import type { SideThread } from "../thread/side-thread.js";
import { commands, decodeReply, type JavaValue } from "./codec.js";
import { Connection, type GatewayEndpoint } from "./connection.js";
import { errorFromJava, errorFromRefusal } from "./java-error.js";

/** Calls a method without blocking, on the JVM thread of one connection. */
export type AsyncCall = <Result = JavaObject>(
  target: JavaObject,
  method: string,
  ...args: JavaValue[]
) => Promise<Result>;

/** An object in the JVM, which may collect it once this has been collected. */
export class JavaObject {
  constructor(
    readonly gateway: Gateway,
    readonly id: string,
  ) {}

  /** Blocks until the JVM answers. */
  call<Result = JavaObject>(method: string, ...args: JavaValue[]): Result {
    return this.gateway.send<Result>(commands.call(this, method, this.gateway.own(args)));
  }

  /** For a Java array. */
  elements<Items extends unknown[] = JavaObject[]>(): Items {
    const length = this.gateway.send<number>(commands.arrayLength(this));
    const get = (_: unknown, index: number): unknown =>
      this.gateway.send(commands.getElement(this, index));
    return Array.from({ length }, get) as Items;
  }
}

/** The whole API of the driver's JVM, through Spark's Py4J gateway. */
export class Gateway {
  readonly #thread: SideThread;
  readonly #endpoint: GatewayEndpoint;
  readonly #collected = new FinalizationRegistry<string>((id) => this.#release(id));
  readonly #unreleased: string[] = [];
  /** The objects of calls in flight, which must outlive the JVM's reading of their ids. */
  readonly #inFlight = new Set<unknown>();
  #isOpen = true;

  constructor(thread: SideThread, endpoint: GatewayEndpoint) {
    this.#thread = thread;
    this.#endpoint = endpoint;
  }

  get isOpen(): boolean {
    return this.#isOpen;
  }

  close(): void {
    this.#isOpen = false;
  }

  /** The static side of a class, or of a Scala object. */
  class(name: string): JavaObject {
    return new JavaObject(this, `z:${name}`);
  }

  construct(className: string, ...args: JavaValue[]): JavaObject {
    return this.send(commands.construct(className, this.own(args)));
  }

  array(className: string, items: readonly JavaValue[]): JavaObject {
    const array = this.send(commands.newArray(className, items.length));
    this.#sendAll(this.own(items).map((item, index) => commands.setElement(array, index, item)));
    return array;
  }

  list(items: readonly JavaValue[]): JavaObject {
    const list = this.construct("java.util.ArrayList");
    this.#sendAll(this.own(items).map((item) => commands.call(list, "add", [item])));
    return list;
  }

  /** A Scala `Seq`, of the items or of a Java list's. */
  seq(items: readonly JavaValue[] | JavaObject): JavaObject {
    const list = items instanceof JavaObject ? items : this.list(items);
    return this.class("org.apache.spark.api.python.PythonUtils").call("toSeq", list);
  }

  map(entries: readonly (readonly [string, JavaValue])[]): JavaObject {
    const map = this.construct("java.util.HashMap");
    this.#sendAll(entries.map((entry) => commands.call(map, "put", this.own(entry))));
    return map;
  }

  send<Result = JavaObject>(command: string): Result {
    return this.#sendAll([command])[0] as Result;
  }

  /** Opens a connection whose calls leave the event loop free, and hold up no other call. */
  async connect(): Promise<{ call: AsyncCall; close: () => void }> {
    this.#checkOpen();
    const connection = await Connection.open(this.#endpoint);
    const call = async (
      target: JavaObject,
      method: string,
      ...args: JavaValue[]
    ): Promise<unknown> => {
      const used = this.own([target, ...args]);
      this.#inFlight.add(used);
      try {
        return this.#resultOf(await connection.send(commands.call(target, method, args)));
      } finally {
        this.#inFlight.delete(used);
      }
    };
    return { call: call as AsyncCall, close: () => connection.close() };
  }

  /** One call on a connection of its own. */
  async callAsync(target: JavaObject, method: string, ...args: JavaValue[]): Promise<JavaObject> {
    const { call, close } = await this.connect();
    return await call(target, method, ...args).finally(close);
  }

  /** Refuses an earlier JVM's object, whose id would name some other object here. */
  own(values: readonly JavaValue[]): readonly JavaValue[] {
    if (values.some((value) => value instanceof JavaObject && value.gateway !== this)) {
      throw sessionStopped();
    }
    return values;
  }

  #sendAll(batch: string[]): unknown[] {
    this.#checkOpen();
    if (batch.length === 0) return [];
    try {
      return this.#thread.callSync("send", batch).map((line) => this.#resultOf(line));
    } catch (error) {
      throw noteCaller()(error);
    }
  }

  #resultOf(line: string): unknown {
    const reply = decodeReply(line);
    if (reply.kind === "value") return reply.value;
    if (reply.kind === "refusal") throw errorFromRefusal(reply.message);
    const object = new JavaObject(this, reply.id);
    this.#collected.register(object, reply.id);
    if (reply.kind === "exception") throw errorFromJava(object);
    return object;
  }

  /** One garbage collection's objects go in one message. */
  #release(id: string): void {
    if (this.#unreleased.push(id) > 1) return;
    queueMicrotask(() => {
      const batch = this.#unreleased.splice(0).map(commands.release);
      // A JVM that has ended holds nothing, and the job's next call reports it.
      if (this.#isOpen) this.#thread.call("send", batch).catch(() => undefined);
    });
  }

  #checkOpen(): void {
    if (!this.#isOpen) throw sessionStopped();
  }
}

export function sessionStopped(): SparkNodeError {
  return new SparkNodeError(
    "ERR_SESSION_STOPPED",
    "The Spark session has been stopped, and all that came from it has ended too. Await every " +
      "action before spark.stop(), or start again with SparkSession.builder().getOrCreate().",
  );
}
