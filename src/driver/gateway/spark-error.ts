import { SparkNodeError, type ErrorCode } from "../../errors.js";
import { readChangedType } from "../../protocol/state-format.js";
import { explainMisplacement } from "./misplaced-function.js";

/** One exception in a chain of causes. */
export interface JavaFailure {
  readonly javaClass: string;
  readonly message: string;
  readonly errorClass?: string;
}

/** A failure that Spark itself reports. Its code is always `ERR_SPARK`. */
export class SparkError extends SparkNodeError {
  override name = "SparkError";
  /** Spark's name for the failure, such as "DIVIDE_BY_ZERO", where it has one. */
  readonly errorClass: string | undefined;
  /** The name of the exception's class in the JVM. */
  readonly javaClass: string;

  constructor(message: string, { errorClass, javaClass }: Omit<JavaFailure, "message">) {
    super("ERR_SPARK", message);
    this.errorClass = errorClass;
    this.javaClass = javaClass;
  }
}

const MAX_MESSAGE_LENGTH = 4000;
const WORKER_REPORT = /(?:^|\s)\[(ERR_[A-Z0-9_]+)\] (.*)/s;
const AFTER_WORKER_REPORT = /\n\tat |\nPYTHONPATH was:|\sSQLSTATE: \w+$/;
const DESTROYED_BROADCAST = /Attempted to use Broadcast\((\d+)\) after it was destroyed/;
/** These say only that something inside them failed. */
const WRAPPERS =
  /^(Job aborted|Exception thrown in awaitResult|Writing job (aborted|failed)|\[(STREAM_FAILED|TASK_WRITE_FAILED)\])/;

/** The error that a user should see, out of a chain of exceptions that starts at the outermost. */
export function shortError(chain: readonly JavaFailure[]): SparkNodeError {
  const root = chain[chain.length - 1];
  const report = WORKER_REPORT.exec(chain.findLast(isOurs)?.message ?? "");
  if (report) {
    const [message] = report[2].split(AFTER_WORKER_REPORT, 1);
    return new SparkNodeError(report[1] as ErrorCode, message.trimEnd());
  }

  const changedType = chain.map(({ message }) => readChangedType(message)).findLast(Boolean);
  if (changedType) return changedType;

  const destroyed = DESTROYED_BROADCAST.exec(chain.map(({ message }) => message).join("\n"));
  if (destroyed) return broadcastDestroyed(destroyed[1]);

  const telling = chain.filter(({ message }) => !WRAPPERS.test(message));
  const failure = telling.find(({ errorClass }) => errorClass) ?? telling[0] ?? root;
  const [summary, rootSummary] = [summarise(failure), summarise(root)];
  const misplacement = explainMisplacement(summary);
  if (misplacement) return new SparkError(misplacement, failure);
  const explainsItself = failure === root || summary.includes(root.message);
  return new SparkError(explainsItself ? summary : `${summary}\nCaused by ${rootSummary}`, failure);
}

/** A task's failure, the stderr of a daemon that could not start, or a refusal of our planner's. */
function isOurs({ javaClass, message }: JavaFailure): boolean {
  if (javaClass === "java.lang.UnsupportedOperationException") return message.startsWith("[ERR_");
  return javaClass.endsWith(".PythonException") || message.includes("Error from python worker:");
}

function summarise({ javaClass, message, errorClass }: JavaFailure): string {
  // An analysis error ends in the whole query plan, and an aborted job in a task's Java stack.
  const end = javaClass.endsWith("AnalysisException") ? /;\n/ : /\n\tat |\n\nDriver stacktrace:/;
  const text = message.split(end, 1)[0].trim();
  const short = text.length > MAX_MESSAGE_LENGTH ? `${text.slice(0, MAX_MESSAGE_LENGTH)}…` : text;
  return errorClass ? short : `${javaClass}: ${short}`;
}

export function broadcastDestroyed(id: string): SparkNodeError {
  return new SparkNodeError(
    "ERR_BROADCAST_DESTROYED",
    `A function in the query needs broadcast ${id}, which was destroyed. Call destroy() only ` +
      "after the last action that uses it.",
  );
}
