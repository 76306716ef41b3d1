import { Transform } from "node:stream";
import { StringDecoder } from "node:string_decoder";
import { END_OF_TASK_OUTPUT } from "../worker/daemon-messages.js";

/** Spark 4.1 and later take a line of a daemon's stdout that has this for a worker's log record. */
const MARKER = "PYTHON_WORKER_LOGGING";
const LONGEST_LINE = 64 * 1024;

export interface LogSource {
  readonly stream: "stdout" | "stderr";
  readonly pid: number | undefined;
  readonly functionName: () => string;
}

/** Passes on what a worker prints, and gives `record` each line as `python_worker_logs()` needs it. */
export function recordLines(
  { stream, pid, functionName }: LogSource,
  record: (bytes: Buffer) => void,
): Transform {
  const decoder = new StringDecoder();
  // The two streams end a task at their own times, so Spark is told of them as two workers.
  const head = `${MARKER}:${pid}${stream === "stdout" ? "0" : "1"}:`;
  let rest = "";
  const take = (line: string): string => {
    const isEnd = line.endsWith(END_OF_TASK_OUTPUT);
    const text = isEnd ? line.slice(0, -END_OF_TASK_OUTPUT.length) : line;
    if (text.trim()) record(Buffer.from(`${head}${toRecord(text, stream, functionName())}\n`));
    // Spark stores a worker's records once it gets an empty one.
    if (isEnd) record(Buffer.from(`${head}\n`));
    return isEnd && text === "" ? "" : `${text}\n`;
  };
  return new Transform({
    transform(chunk: Buffer, _encoding, done) {
      const lines = (rest + decoder.write(chunk)).split("\n");
      rest = lines.pop() as string;
      if (rest.length > LONGEST_LINE) [lines[lines.length], rest] = [rest, ""];
      done(null, lines.map(take).join(""));
    },
    flush: (done) => done(null, take(rest + decoder.end() + END_OF_TASK_OUTPUT)),
  });
}

/** As PySpark's formatter writes one. Spark reads the line as Latin-1, so it is all ASCII. */
function toRecord(msg: string, logger: LogSource["stream"], name: string): string {
  const ts = new Date().toISOString().replace("T", " ").replace("Z", "000+0000");
  const record = {
    ts,
    level: logger === "stdout" ? "INFO" : "ERROR",
    logger,
    msg,
    context: name ? { func_name: name } : {},
  };
  return JSON.stringify(record).replace(
    /[\u0080-\uffff]/g,
    (it) => `\\u${it.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
