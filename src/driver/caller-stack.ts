import { fileURLToPath } from "node:url";
import { SparkNodeError } from "../errors.js";

const DRIVER_FOLDER = new URL(".", import.meta.url);
const FRAMES_TO_SEARCH = 50;

/** Notes who is calling the driver. The result makes that the stack of an error of ours. */
export function noteCaller(): (error: unknown) => unknown {
  const note: { stack?: string } = {};
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = FRAMES_TO_SEARCH;
  Error.captureStackTrace(note);
  Error.stackTraceLimit = limit;

  return (error) => {
    if (!(error instanceof SparkNodeError)) return error;
    const frames = String(note.stack).split("\n").slice(1).filter(isCallers).slice(0, limit);
    if (frames.length > 0) error.stack = [String(error), ...frames].join("\n");
    return error;
  };
}

function isCallers(frame: string): boolean {
  const ours = [DRIVER_FOLDER.href, fileURLToPath(DRIVER_FOLDER), "(<anonymous>)"];
  return !ours.some((text) => frame.includes(text));
}
