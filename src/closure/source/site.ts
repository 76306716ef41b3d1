import type { AnyNode } from "acorn";
import type { Debugger } from "node:inspector";
import type { MappedCode } from "../mapped-code.js";
import { remember } from "../remember.js";
import { classShape, OPERANDS, PRIVATE_SETTERS, type ClassShape } from "./class-shape.js";
import { environmentReads } from "./environment-reads.js";
import { findObstacle, type Obstacle } from "./find-obstacle.js";
import { freeVariables, type FreeVariable } from "./free-variables.js";
import type { ParsedScript } from "./parse-script.js";
import { rewrite, type Edit } from "./rewrite.js";
import { chainOf, contains, isClass, isFunction, requiredBy, stringIn } from "./syntax.js";
import type { ClassNode, FunctionNode } from "./syntax.js";

/** A `require("x")` or `import("x")` inside a function. */
export interface Load {
  readonly kind: "require" | "dynamic";
  readonly specifier: string;
  readonly edit: Edit;
}

/** The text of one function or class, which many closures may share. */
export class Site {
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
    this.loads = findLoads(nodes);
    this.variables = freeVariables(parsed, node, [...dropped, ...this.loads.map((it) => it.edit)]);
    this.obstacle = findObstacle(parsed, node, nodes);
    this.environmentRead = environmentReads(parsed).find(travels);
    this.testedClasses = nodes.flatMap((it) =>
      it.type === "BinaryExpression" && it.operator === "instanceof"
        ? [chainOf(it.right).names]
        : [],
    );
  }

  /**
   * A function that makes the closure with its variables still unset, so that closures may refer
   * to each other. It gives the closure, then a setter for each of `variables`, each load and each
   * static private field.
   */
  maker(variables: readonly FreeVariable[]): MappedCode {
    const names = [...variables.map(({ name }) => name), ...this.loads.map((_, at) => loader(at))];
    return remember(this.#makers, names.join(), () => {
      const { parsed, node, shape } = this;
      const isStrict = parsed.scopes.acquire(node as never, true)?.isStrict;
      const setters = names.map(
        (name) => `, (__sparkNodeValue) => { ${name} = __sparkNodeValue; }`,
      );
      const hasPrivate = Boolean(shape?.staticPrivateFields.length);
      const declared = hasPrivate ? [...names, `${PRIVATE_SETTERS} = []`] : names;
      // A class is strict by itself, and a directive may not follow a rest parameter.
      const head = shape ? `(...${OPERANDS}) => {` : `() => {${isStrict ? ' "use strict";' : ""}`;
      const before = `${head} ${declared.length > 0 ? `var ${declared.join(", ")}; ` : ""}return [`;
      const after = `${setters.join("")}${hasPrivate ? `, ...${PRIVATE_SETTERS}` : ""}]; }`;
      const [open, close] = this.#methodWrapper();
      return rewrite(parsed, node, [
        { start: node.start, end: node.start, text: before + open },
        ...(node.type === "FunctionDeclaration" && node.id ? [withoutName(node.id)] : []),
        ...(shape?.edits ?? []),
        ...this.loads.map(({ edit }) => edit),
        ...variables.flatMap(({ edits }) => edits),
        { start: node.end, end: node.end, text: close + after },
      ]);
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

/** The site of the function that V8 places at `location`, and whose `toString()` is `text`. */
export function findSite(
  parsed: ParsedScript,
  location: Debugger.Location,
  text: string,
): Site | undefined {
  const offset = parsed.lineStarts[location.lineNumber] + (location.columnNumber ?? 0);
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

function findLoads(nodes: readonly AnyNode[]): Load[] {
  const loads: Load[] = [];
  for (const node of nodes) {
    const isDynamic = node.type === "ImportExpression";
    const specifier = isDynamic ? stringIn(node.source) : requiredBy(node);
    if (specifier === undefined) continue;
    const edit = { start: node.start, end: node.end, text: `${loader(loads.length)}()` };
    loads.push({ kind: isDynamic ? "dynamic" : "require", specifier, edit });
  }
  return loads;
}

function loader(index: number): string {
  return `__sparkNodeLoad${index}`;
}
