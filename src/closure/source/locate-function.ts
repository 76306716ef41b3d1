import { inspectFunction, type FunctionInternals } from "../../graph/inspect-function.js";
import { scriptById, type Script } from "../inspect/scripts.js";
import { sourceOf } from "../../graph/own-value.js";
import { offsetOf, parseScript } from "./parse-script.js";
import { findSite, type Site } from "./site.js";

export interface LocatedFunction extends FunctionInternals {
  readonly script: Script | undefined;
  /** Found only for the user's own functions. */
  readonly site: Site | undefined;
}

/** A live function's variables as they are now, and its place in the source. */
export function locateFunction(fn: object): LocatedFunction {
  const internals = inspectFunction(fn);
  const { location } = internals;
  const script = location && scriptById(location.scriptId);
  const isUsers = location && script?.owner === "user";
  const site = isUsers
    ? findSite(parseScript(script), offsetOf(script, location), sourceOf(fn))
    : undefined;
  return { ...internals, script, site };
}
