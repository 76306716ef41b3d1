import type { Debugger } from "node:inspector";
import type { Scope } from "../../graph/inspect-function.js";
import { pathOf } from "./scripts.js";
import { Inspector } from "../../graph/inspector.js";

/** A call in progress. Unlike a closure, it shows the variables that no function names. */
export interface Frame {
  readonly location: Debugger.Location;
  readonly scopes: readonly Scope[];
}

/** The calls on the stack that are in this script, innermost first. */
export function framesIn(scriptId: string): Frame[] {
  return Inspector.use((inspector) => {
    const frames: Frame[] = [];
    inspector.session.once("Debugger.paused", ({ params }) => {
      for (const { location, scopeChain } of params.callFrames.filter(
        (it) => it.location.scriptId === scriptId,
      )) {
        const own = scopeChain.filter(({ type }) => type !== "global");
        const scopes = own.map(({ object }) => inspector.valueInFrame(object) as Scope | undefined);
        if (scopes.every((scope) => scope !== undefined)) frames.push({ location, scopes });
      }
      inspector.session.post("Debugger.resume");
    });
    inspector.post("Debugger.enable");
    // eslint-disable-next-line no-debugger -- Only a paused thread shows its frames.
    debugger;
    return frames;
  });
}

/** For each call on the stack, or waiting on it, its file and its offset in the text that V8 ran. */
export function stackPositions(): { file: string; offset: number }[] {
  const saved = Object.getOwnPropertyDescriptor(Error, "prepareStackTrace");
  const limit = Error.stackTraceLimit;
  const prepare = (_: Error, sites: NodeJS.CallSite[]): unknown =>
    sites.map((site) => ({ file: pathOf(site.getFileName() ?? ""), offset: site.getPosition() }));
  Object.defineProperty(Error, "prepareStackTrace", {
    value: prepare,
    configurable: true,
    writable: true,
  });
  Error.stackTraceLimit = 100;
  try {
    const stack: unknown = new Error().stack;
    return Array.isArray(stack) ? (stack as ReturnType<typeof stackPositions>) : [];
  } finally {
    Error.stackTraceLimit = limit;
    if (saved) Object.defineProperty(Error, "prepareStackTrace", saved);
    else Reflect.deleteProperty(Error, "prepareStackTrace");
  }
}
