import type { AnyNode } from "acorn";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import type { ParsedScript } from "../../modules/syntax/parsed-script.js";
import { contains, enclosingFunction } from "../../modules/syntax/syntax.js";
import { remember } from "../../remember.js";
import { filesImportedBy, resolveIn, userScripts } from "../imports/user-scripts.js";
import { stackPositions } from "../inspect/frames.js";
import type { Script } from "../inspect/scripts.js";
import { parseScript } from "../source/parse-script.js";
import { startOf } from "../source/start-of.js";
import { CallGraph, type Code, type Reached } from "./call-graph.js";

/** The user's loaded files, and what of them the driver has run so far. */
export class Program {
  readonly scripts: Script[] = userScripts();
  readonly calls = new CallGraph(this.scripts.map(parseScript));
  readonly #stack = stackPositions();
  /** The nodes that the calls on the stack are at. */
  readonly #current = new Map<ParsedScript, AnyNode[]>();
  readonly #runs = new Map<ParsedScript, Reached[]>();
  readonly #imported = new Set(this.scripts.flatMap(filesImportedBy));

  /** `travels` tells the functions that are being sent, which a call that is given one does not run. */
  constructor(private readonly travels: (fn: AnyNode) => boolean) {}

  scriptOf(file: string): Script | undefined {
    return this.scripts.find((script) => script.file === file);
  }

  /** Whether evaluating the file would run the job: nothing imports it, or it starts Spark. */
  isJob(file: string): boolean {
    const script = this.scriptOf(file);
    if (file === entryFile()) return true;
    if (!script) return false;
    return !this.#imported.has(file) || this.runBy(parseScript(script)).some(startsSpark);
  }

  /** What a script's top level has run, with all that it has called. */
  runBy(parsed: ParsedScript): Reached[] {
    return remember(this.#runs, parsed, () =>
      this.calls.reach(
        { parsed, node: parsed.program },
        {
          callsBack: (call, fn) => !this.travels(fn.node) && !isOurs(call),
          isPassedOver: (code) => this.#isStillToCome(code),
        },
      ),
    );
  }

  /** Whether the node comes after where its function now is, and no loop has been there before. */
  #isStillToCome({ parsed, node }: Code): boolean {
    const current = remember(this.#current, parsed, () =>
      this.#stack
        .filter(({ file }) => file === parsed.script.file)
        .flatMap(
          ({ offset }) =>
            parsed.nodes.find((it) => contains(it, { start: offset, end: offset + 1 })) ?? [],
        ),
    );
    return current.some((here) => {
      const fn = enclosingFunction(parsed, here);
      const loop = parsed
        .ancestorsOf(here)
        .findLast((it) => /^(For|While|DoWhile)/.test(it.type) && (!fn || contains(fn, it)));
      return node.start >= (loop ?? here).end && enclosingFunction(parsed, node) === fn;
    });
  }
}

export function entryFile(): string | undefined {
  try {
    return createRequire(import.meta.url).resolve(resolve(process.argv[1]));
  } catch {
    // `node --eval` and the prompt have none.
    return undefined;
  }
}

/** Whether it is a call of something of spark-node's, such as `udf` or `lazy`. */
export function isOurs({ parsed, node }: Code): boolean {
  const specifier =
    node.type === "CallExpression" ? startOf(parsed, node.callee, true).specifier : undefined;
  return specifier !== undefined && resolveIn(parsed, specifier) === "spark-node";
}

function startsSpark(code: Code): boolean {
  const { parsed, node } = code;
  return (
    node.type === "CallExpression" &&
    startOf(parsed, node.callee).path.at(-1) === "getOrCreate" &&
    isOurs(code)
  );
}
