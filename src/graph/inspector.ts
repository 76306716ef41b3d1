import type { Runtime, Session } from "node:inspector";
import { runInThisContext } from "node:vm";
import { SparkNodeError } from "../errors.js";

/** The inspector reaches live objects only through an expression, so they pass through here. */
const HATCH = "__sparkNodeHatch";
const objectGroup = "spark-node";
/** Where expressions are evaluated. Under jest, `globalThis` is a sandbox's. */
const MAIN_GLOBAL = runInThisContext("globalThis") as object;
const GLOBALS = [MAIN_GLOBAL, globalThis];

/** V8's inspector, which answers at once when it is asked from its own thread. */
export class Inspector {
  // A worker must start on a Node that was built without the inspector.
  readonly session: Session = new (process.getBuiltinModule("node:inspector").Session)();
  readonly #hatch: { value?: unknown } = {};

  /**
   * Each use has a session of its own. Its end releases every object that it held and every domain
   * that it enabled, and leaves the session of a user's debugger alone.
   */
  static use<Result>(work: (inspector: Inspector) => Result): Result {
    const inspector = new Inspector();
    inspector.session.connect();
    for (const global of GLOBALS)
      Object.defineProperty(global, HATCH, { value: inspector.#hatch, configurable: true });
    try {
      return work(inspector);
    } finally {
      for (const global of GLOBALS) Reflect.deleteProperty(global, HATCH);
      inspector.session.disconnect();
    }
  }

  post<Answer>(method: string, parameters: object = {}): Answer {
    let answer: object | undefined;
    let failure: Error | null = null;
    this.session.post(method, parameters, (error, result) => ([failure, answer] = [error, result]));
    if (answer) return answer as Answer;
    throw new SparkNodeError(
      "ERR_CANNOT_TRAVEL",
      `Node's inspector, which reads a function's variables, did not answer ${method}. Run the ` +
        "job on a standard build of Node, without the permission model.",
      { cause: failure },
    );
  }

  idOf(value: object): string | undefined {
    this.#hatch.value = value;
    return this.#evaluate(`${HATCH}.value`);
  }

  /** The live value behind one of the inspector's handles. */
  valueOf({ objectId, value, unserializableValue }: Partial<Runtime.RemoteObject> = {}): unknown {
    this.post("Runtime.callFunctionOn", {
      objectId: this.#evaluate(HATCH),
      functionDeclaration: "function (value) { this.value = value; }",
      arguments: [{ objectId, value: value as unknown, unserializableValue }],
    });
    return this.#hatch.value;
  }

  /**
   * The same for a paused frame's handle, which belongs to that frame's context and cannot be an
   * argument in another. Undefined if the context is neither the main one nor ours.
   */
  valueInFrame({ objectId }: Runtime.RemoteObject): unknown {
    this.#hatch.value = undefined;
    const functionDeclaration = `function () { ${HATCH}.value = this; }`;
    this.post("Runtime.callFunctionOn", { objectId, functionDeclaration, silent: true });
    return this.#hatch.value;
  }

  #evaluate(expression: string): string | undefined {
    return this.post<Runtime.EvaluateReturnType>("Runtime.evaluate", { expression, objectGroup })
      .result.objectId;
  }
}
