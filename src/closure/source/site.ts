import type { AnyNode } from "acorn";
import type { MappedCode } from "../../modules/syntax/mapped-code.js";
import { remember } from "../../remember.js";
import { classShape, type ClassShape } from "./class-shape.js";
import { environmentReads } from "../../modules/syntax/environment-reads.js";
import { findObstacle, type Obstacle } from "./find-obstacle.js";
import { freeVariables, type FreeVariable } from "./free-variables.js";
import type { ParsedScript } from "../../modules/syntax/parsed-script.js";
import { findLoads, type Load } from "./loads.js";
import { writeMaker, type Text } from "./maker.js";
import { chainOf, contains, isClass, isFunction, type Edit } from "../../modules/syntax/syntax.js";
import type { ClassNode, FunctionNode } from "../../modules/syntax/syntax.js";

/** The text of one function or class, which many closures may share. */
export class Site implements Text {
  readonly shape: ClassShape | undefined;
  readonly loads: Load[];
  readonly variables: FreeVariable[];
  readonly obstacle: Obstacle | undefined;
  readonly environmentRead: AnyNode | undefined;
  /** The names on the right of each `instanceof`. */
  readonly testedClasses: string[][];
  readonly #makers = new Map<string, MappedCode>();

  constructor(
    readonly parsed: ParsedScript,
    readonly node: FunctionNode | ClassNode,
  ) {
    this.shape = isClass(node) ? classShape(parsed, node) : undefined;
    const dropped = this.shape?.edits ?? [];
    const travels = (inner: AnyNode): boolean =>
      contains(node, inner) && !dropped.some((range) => contains(range, inner));
    const nodes = parsed.nodes.filter(travels);
    this.loads = findLoads(parsed, nodes);
    const references = parsed.scopes.acquire(node as never)?.through ?? [];
    this.variables = freeVariables(parsed, references, [
      ...dropped,
      ...this.loads.map((it) => it.edit),
    ]);
    this.obstacle = findObstacle(parsed, node, nodes);
    this.environmentRead = environmentReads(parsed).find(travels);
    this.testedClasses = nodes.flatMap((it) =>
      it.type === "BinaryExpression" && it.operator === "instanceof"
        ? [chainOf(it.right).names]
        : [],
    );
  }

  maker(variables: readonly FreeVariable[]): MappedCode {
    return remember(this.#makers, variables.map(({ name }) => name).join(), () => {
      const { node, shape } = this;
      const [open, close] = this.#methodWrapper();
      const unnamed = node.type === "FunctionDeclaration" && node.id ? [withoutName(node.id)] : [];
      return writeMaker(this, variables, {
        open,
        close,
        edits: [...unnamed, ...(shape?.edits ?? [])],
      });
    });
  }

  /** A method's node starts at its parameters, and is no expression by itself. */
  #methodWrapper(): [open: string, close: string] {
    const { node, parsed } = this;
    if (node.type !== "FunctionExpression" || parsed.source[node.start] !== "(") return ["", ""];
    return [`{ ${node.async ? "async " : ""}${node.generator ? "*" : ""}method`, " }.method"];
  }
}

const sites = new WeakMap<AnyNode, Site>();
const nodesByEnd = new WeakMap<ParsedScript, Map<number, (FunctionNode | ClassNode)[]>>();

/** The site of the function that V8 places at `offset`, and whose `toString()` is `text`. */
export function findSite(parsed: ParsedScript, offset: number, text: string): Site | undefined {
  const start = parsed.source.lastIndexOf(text, offset);
  if (start < 0) return undefined;
  // In `a => b => c` two functions end together. A method's text starts before its node.
  const node = remember(nodesByEnd, parsed, () => indexByEnd(parsed))
    .get(start + text.length)
    ?.findLast((candidate) => candidate.start >= start);
  return node && remember(sites, node, () => new Site(parsed, node));
}

function indexByEnd({ nodes }: ParsedScript): Map<number, (FunctionNode | ClassNode)[]> {
  const index = new Map<number, (FunctionNode | ClassNode)[]>();
  for (const node of nodes) {
    if (isFunction(node) || isClass(node)) remember(index, node.end, () => []).push(node);
  }
  return index;
}

/** A declaration's name is a variable of the scope around it, which may since hold something else. */
function withoutName({ start, end }: AnyNode): Edit {
  return { start, end, text: "" };
}
