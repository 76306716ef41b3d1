import type { AnyNode } from "acorn";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import type { ParsedScript } from "../../modules/syntax/parsed-script.js";
import { contains, enclosingFunction, isFunction } from "../../modules/syntax/syntax.js";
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
    return remember(this.#runs, parsed, () => this.#reach({ parsed, node: parsed.program }));
  }

  /**
   * What else has run, though no top level is seen to call it: the functions that are on the stack,
   * as a framework's handler is, and those around `declarations`.
   */
  runOtherwise(parsed: ParsedScript, declarations: readonly AnyNode[]): Reached[] {
    const around = [...this.#currentIn(parsed), ...declarations].flatMap((node) =>
      parsed.ancestorsOf(node).filter(isFunction),
    );
    if (around.length === 0) return [];
    const known = new Set(
      this.scripts.flatMap((script) => this.runBy(parseScript(script)).map(({ node }) => node)),
    );
    return [...new Set(around)]
      .flatMap(({ body }) => this.#reach({ parsed, node: body }))
      .filter(({ node }) => !known.has(node) && known.add(node));
  }

  #reach(start: Code): Reached[] {
    return this.calls.reach(start, {
      callsBack: (call, fn) => !this.travels(fn.node) && !isOurs(call),
      isPassedOver: (code) => this.#isStillToCome(code),
    });
  }

  #currentIn(parsed: ParsedScript): AnyNode[] {
    return remember(this.#current, parsed, () =>
      this.#stack
        .filter(({ file }) => file === parsed.script.file)
        .flatMap(
          ({ offset }) =>
            parsed.nodes.find((it) => contains(it, { start: offset, end: offset + 1 })) ?? [],
        ),
    );
  }

  /** Whether the node comes after where its function now is, and no loop has been there before. */
  #isStillToCome({ parsed, node }: Code): boolean {
    return this.#currentIn(parsed).some((here) => {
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
