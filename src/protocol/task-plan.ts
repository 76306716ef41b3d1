import { SparkNodeError } from "../errors.js";
import type { ByteQueue } from "./byte-queue.js";
import { EvalType, isEvalType } from "./eval-types.js";
import { protocolError } from "./limits.js";
import type { Layout } from "./spark-lines.js";
import {
  readBlob,
  readBoolean,
  readInt,
  readList,
  readLong,
  readName,
  readSettings,
  readText,
  type Parser,
} from "./wire-reader.js";

export interface Argument {
  /** The input column. For groups and windows, some offsets have other meanings. */
  readonly offset: number;
  /** Set for `f(name => value)` in SQL. */
  readonly name?: string;
}

/** One result column: `f(g(x, y))` has the arguments x and y, and the commands of g and then f. */
export interface Call {
  readonly arguments: readonly Argument[];
  readonly commands: readonly Buffer[];
}

/** The second half of a task's header: what to run. */
export interface TaskPlan {
  readonly evalType: EvalType;
  /** Set if our own operator sends the groups, many to a batch. */
  readonly isPacked?: true;
  /** The session settings that Spark passes on, such as the time zone. */
  readonly settings: Readonly<Record<string, string>>;
  readonly calls: readonly Call[];
}

const UNNAMED: readonly EvalType[] = [
  EvalType.Group,
  EvalType.Cogroup,
  EvalType.Partition,
  EvalType.Stateful,
];

/** Added to an eval type whose groups are packed. */
const PACKED = 1000;
const PACKABLE: readonly number[] = [EvalType.Group, EvalType.Cogroup, EvalType.Aggregate];

export function* readTaskPlan(queue: ByteQueue, layout: Layout): Parser<TaskPlan> {
  const sent = yield* readInt(queue);
  const isPacked = PACKABLE.includes(sent - PACKED);
  const evalType = isPacked ? sent - PACKED : sent;
  if (!isEvalType(evalType)) throw protocolError(`eval type ${evalType} is not one of ours`);
  const settings = yield* readSettings(queue);
  if (layout.evalSettings) yield* readSettings(queue);
  else if (evalType === EvalType.Stateful) yield* readText(queue); // The state's stored schema.
  const hasNames =
    layout.argumentNames === "always" ||
    (layout.argumentNames !== "never" && (isPacked || !UNNAMED.includes(evalType)));

  if (evalType === EvalType.Table) {
    return { evalType, settings, calls: [yield* readTableCall(queue, layout, hasNames)] };
  }
  // Python's profilers have nothing to measure here, so only their bytes matter.
  const hasProfiler = layout.profilerFlag && (yield* readBoolean(queue));
  if (hasProfiler) yield* readName(queue);
  const hasResultId = layout.resultId || hasProfiler;
  const calls = yield* readList(queue, () => readCall(queue, hasNames, hasResultId));
  if (calls.length === 0) throw protocolError("the task has no function");
  return { evalType, settings, calls, ...(isPacked && { isPacked }) };
}

function* readCall(queue: ByteQueue, hasNames: boolean, hasResultId: boolean): Parser<Call> {
  const args = yield* readArguments(queue, hasNames);
  const commands = yield* readList(queue, readCommand);
  if (commands.length === 0) throw protocolError("a call has no function");
  if (hasResultId) yield* readLong(queue);
  return { arguments: args, commands };
}

function* readTableCall(queue: ByteQueue, layout: Layout, hasNames: boolean): Parser<Call> {
  if (layout.tableInputSchema) yield* readText(queue);
  const args = yield* readArguments(queue, hasNames);
  if (layout.tableDetails) {
    if ((yield* readList(queue, readInt)).length > 0) throw partitionedTable();
    if (yield* readBoolean(queue)) yield* readCommand(queue); // What Python's `analyze` gave.
  }
  const command = yield* readCommand(queue);
  yield* readText(queue); // The result's schema, which the command also has.
  if (layout.tableDetails) yield* readName(queue);
  return { arguments: args, commands: [command] };
}

function readArguments(queue: ByteQueue, hasNames: boolean): Parser<Argument[]> {
  return readList(queue, function* (): Parser<Argument> {
    const offset = yield* readInt(queue);
    const isNamed = hasNames && (yield* readBoolean(queue));
    return isNamed ? { offset, name: yield* readName(queue) } : { offset };
  });
}

function readCommand(queue: ByteQueue): Parser<Buffer> {
  return readBlob(queue, "bytes in a command");
}

function partitionedTable(): SparkNodeError {
  return new SparkNodeError(
    "ERR_UNSUPPORTED",
    "A tableUdf is called once for each row, so TABLE(...) PARTITION BY means nothing to it. " +
      "Drop the clause, or use groupUdf to get each partition's rows together.",
  );
}
