import { compileFunction } from "node:vm";
import { bufferOf } from "../../columns/bytes.js";
import { GraphWriter, type SizeLimit } from "../../graph/graph-writer.js";
import { pathTo, Refusal } from "../../graph/refusal.js";
import type { Maker } from "../../protocol/graph-format.js";
import { readGraph } from "../../protocol/read-graph.js";
import { remember } from "../../remember.js";
import { bundleRequire } from "../code/bundle-require.js";
import type { LoadedFunction } from "../code/load-function.js";
import { TaskFailure } from "../failure.js";
import { finishState, firstState } from "../kinds/fold.js";
import type { TaskRun } from "../task.js";
import { KnownValues } from "./known-values.js";
import { FIND_KNOWN, planState } from "./plan-state.js";

const REMEDY = "Keep plain data in the state, or leave out merge.";
const LIMIT: SizeLimit = { bytes: 2 ** 30, remedy: REMEDY };
const ROOT = { label: "state" };
/** Ends the code of a state's makers, and starts its data. */
const END_OF_CODE = 0;

/** An aggregate's states as the bytes that cross the shuffle, and back. */
export class StateBytes {
  readonly #known: KnownValues;
  readonly #makers = new Map<string, Maker[]>();

  constructor(private readonly fn: LoadedFunction) {
    this.#known = new KnownValues(fn.fn);
  }

  encode(state: unknown): Uint8Array {
    const graph = new GraphWriter((place) => planState(this.#known, place), LIMIT);
    try {
      graph.value(state, undefined, ROOT);
      graph.fillAll();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      throw this.#refusal(`${pathTo(error.place)} cannot: ${error.problem}`, error.code);
    }
    const code = ([...graph.makers.keys()] as string[]).join();
    return Buffer.concat([Buffer.from(`${code}\0`), graph.finish()]);
  }

  /** What a task gives for a state that it has folded. Either way the state must be able to cross. */
  handOn(state: unknown, { finishesFolds }: Pick<TaskRun, "finishesFolds">): unknown {
    const bytes = this.encode(state);
    return finishesFolds ? finishState(this.fn, state) : bytes;
  }

  decode(bytes: Uint8Array): unknown {
    const end = bytes.indexOf(END_OF_CODE);
    const code = end === 0 ? "" : bufferOf(bytes).toString("utf8", 0, end);
    const makers = remember(this.#makers, code, () => {
      const make = compileFunction(`return [${code}];`, ["require", FIND_KNOWN]);
      return make.call(undefined, bundleRequire, (name: string) => this.#find(name)) as Maker[];
    });
    return readGraph(bytes.subarray(end + 1), makers);
  }

  #find(name: string): unknown {
    // What `init` asks of a lazy value is not here until it has run.
    if (this.#known.valueOf(name) === undefined) firstState(this.fn);
    const value = this.#known.valueOf(name);
    if (value !== undefined) return value;
    throw this.#refusal(
      `the worker that merges them cannot find ${name}. It finds a class or function through the ` +
        "constants and imports that the aggregate names, or a lazy value that init() uses",
    );
  }

  #refusal(problem: string, code: Refusal["code"] = "ERR_CANNOT_TRAVEL"): TaskFailure {
    const cause = `${this.fn.name} has merge, so its states cross the shuffle`;
    return new TaskFailure(code, `${cause}, but ${problem}. ${REMEDY}`);
  }
}
