import { parse, type AnyNode, type Program } from "acorn";
import { fullAncestor } from "acorn-walk";
import { analyze, type Reference, type ScopeManager } from "eslint-scope";
import { lineStarts } from "./mapped-code.js";

export interface SourceKind {
  /** Missing for Node's own code, and for code made from a string. */
  readonly file: string | undefined;
  readonly isModule: boolean;
  /** Lines from Node's prompt, where `await` needs no function. */
  readonly isPrompt?: boolean;
}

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
    readonly script: SourceKind,
    readonly source: string,
  ) {
    const sourceType = script.isModule ? "module" : "commonjs";
    this.lineStarts = lineStarts(source);
    const goal = script.isPrompt
      ? ({ sourceType: "script", allowAwaitOutsideFunction: true } as const)
      : ({ sourceType } as const);
    this.program = parse(source, { ecmaVersion: "latest", ranges: true, ...goal });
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
