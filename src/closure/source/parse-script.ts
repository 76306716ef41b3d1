import { parse, type AnyNode, type Program } from "acorn";
import { fullAncestor } from "acorn-walk";
import { analyze, type Reference, type ScopeManager } from "eslint-scope";
import { executedSource, type Script } from "../inspect/scripts.js";
import { lineStarts } from "../mapped-code.js";
import { remember } from "../remember.js";

/** A script's syntax tree and scopes. */
export class ParsedScript {
  readonly lineStarts: number[];
  readonly program: Program;
  readonly scopes: ScopeManager;
  /** Every node but the keys of properties, children before their parents. */
  readonly nodes: AnyNode[] = [];
  readonly #parents = new Map<object, AnyNode>();
  readonly #references = new Map<object, Reference>();

  constructor(
    readonly script: Script,
    readonly source: string,
  ) {
    const sourceType = script.isModule ? "module" : "commonjs";
    this.lineStarts = lineStarts(source);
    this.program = parse(source, { ecmaVersion: "latest", sourceType, ranges: true });
    this.scopes = analyze(this.program as never, {
      ecmaVersion: 2025,
      sourceType,
      ignoreEval: true,
    });
    fullAncestor(this.program, (node, _state, ancestors) => {
      this.nodes.push(node);
      const parent = ancestors.at(-2);
      if (parent) this.#parents.set(node, parent);
    });
    for (const reference of this.scopes.scopes.flatMap((scope) => scope.references)) {
      this.#references.set(reference.identifier, reference);
    }
  }

  parentOf(node: object): AnyNode | undefined {
    return this.#parents.get(node);
  }

  /** Innermost first. */
  ancestorsOf(node: object): AnyNode[] {
    const ancestors: AnyNode[] = [];
    for (let at = this.parentOf(node); at; at = this.parentOf(at)) ancestors.push(at);
    return ancestors;
  }

  referenceAt(identifier: object): Reference | undefined {
    return this.#references.get(identifier);
  }

  textOf({ start, end }: AnyNode): string {
    return this.source.slice(start, end);
  }
}

const parsed = new WeakMap<Script, ParsedScript>();

export function parseScript(script: Script): ParsedScript {
  return remember(parsed, script, () => new ParsedScript(script, executedSource(script)));
}
