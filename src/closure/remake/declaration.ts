import type { AnyNode } from "acorn";
import type { Variable } from "eslint-scope";
import { environmentReads, namesRead } from "../../modules/syntax/environment-reads.js";
import type { MappedCode } from "../../modules/syntax/mapped-code.js";
import type { ParsedScript } from "../../modules/syntax/parsed-script.js";
import {
  contains,
  enclosingFunction,
  isFunction,
  isTopLevel,
  keyOf,
  withoutNaming,
  type Edit,
} from "../../modules/syntax/syntax.js";
import { remember } from "../../remember.js";
import { findObstacle, type Obstacle } from "../source/find-obstacle.js";
import { freeVariables, type FreeVariable } from "../source/free-variables.js";
import { findLoads, type Load } from "../source/loads.js";
import { writeMaker, type Text } from "../source/maker.js";
import { startOf } from "../source/start-of.js";

/** The name of what a declaration's code is given: the driver's `env` and `argv`, and `steady`. */
const PROCESS = "__sparkNodeProcess";

/** The text of `name = value` in a `const`, or of a function or class that is declared. */
export class Declaration implements Text {
  readonly declared: Variable[];
  readonly loads: Load[];
  readonly variables: FreeVariable[];
  readonly obstacle: Obstacle | undefined;
  readonly environmentNames: string[] = [];
  readonly readsArguments: boolean;
  /** A read of the environment that does not show which variables it takes. */
  readonly wholeEnvironment: AnyNode | undefined;
  readonly #edits: Edit[] = [];

  constructor(
    readonly parsed: ParsedScript,
    readonly node: AnyNode,
  ) {
    const nodes = parsed.nodes.filter((it) => contains(node, it));
    this.declared = parsed.scopes
      .getDeclaredVariables(node as never)
      .filter(({ scope }) => !contains(node, scope.block as AnyNode));
    this.loads = findLoads(parsed, nodes);

    const reads = environmentReads(parsed).filter((it) => contains(node, it));
    this.readsArguments = reads.some((read) => keyOf(read) === "argv");
    for (const read of reads) {
      const names = keyOf(read) === "argv" ? [] : namesRead(parsed, read);
      if (names) this.#replace(read, `${PROCESS}.${keyOf(read)}`);
      else this.wholeEnvironment ??= read;
      this.environmentNames.push(...(names ?? []));
    }
    // tsc's helpers start with `this && this.__helper`.
    const moduleThis = nodes.filter(
      (it) =>
        it.type === "ThisExpression" &&
        isTopLevel(parsed, it) &&
        !parsed.ancestorsOf(it).some((at) => at.type === "ClassBody"),
    );
    for (const it of moduleThis) this.#replace(it, "(void 0)");

    const references = parsed.scopes.scopes
      .flatMap((scope) => scope.references)
      .filter(
        ({ identifier, resolved }) =>
          contains(node, identifier as AnyNode) && !(resolved && this.#isOwn(resolved)),
      );
    this.variables = freeVariables(parsed, references, [
      ...this.#edits,
      ...this.loads.map(({ edit }) => edit),
    ]);
    for (const call of nodes.filter((it) => this.#mayDraw(it))) {
      this.#edits.push(
        { start: call.start, end: call.start, text: `${PROCESS}.steady(() => ` },
        { start: call.end, end: call.end, text: `, ${JSON.stringify(parsed.textOf(call))})` },
      );
    }
    this.obstacle = findObstacle(
      parsed,
      node,
      nodes.filter((it) => !moduleThis.includes(it)),
    );
  }

  get isTopLevel(): boolean {
    return isTopLevel(this.parsed, this.parsed.parentOf(this.node) as AnyNode);
  }

  get isOnlyCode(): boolean {
    const made =
      this.node.type === "VariableDeclarator"
        ? withoutNaming(this.parsed, this.node.init ?? undefined)
        : this.node;
    return made !== undefined && isFunction(made);
  }

  /** Whether some use of the variable is outside any function in the declaration. */
  namesAtOnce({ references }: Variable): boolean {
    const around = enclosingFunction(this.parsed, this.node);
    return references.some(
      ({ identifier }) =>
        contains(this.node, identifier as AnyNode) &&
        enclosingFunction(this.parsed, identifier as AnyNode) === around,
    );
  }

  /** The maker's value is an async function that gives the values of `declared`. */
  maker(variables: readonly FreeVariable[]): MappedCode {
    const keyword = this.node.type === "VariableDeclarator" ? "var " : "";
    const close = `; return [${this.declared.map(({ name }) => name).join()}]; }`;
    return writeMaker(this, variables, {
      open: `async (${PROCESS}) => { ${keyword}`,
      close,
      edits: this.#edits,
    });
  }

  /** A whole call such as `uuid.v4()` or `nanoid(10)`, which may draw on chance or on the clock. */
  #mayDraw(node: AnyNode): boolean {
    const { parsed } = this;
    const parent = parsed.parentOf(node);
    const isWhole =
      parent?.type !== "MemberExpression" &&
      !(parent && "callee" in parent && parent.callee === node);
    if (
      node.type !== "CallExpression" ||
      !isWhole ||
      enclosingFunction(parsed, node) !== enclosingFunction(parsed, this.node)
    )
      return false;
    const calls = parsed.nodes.filter(
      (it) => contains(node, it) && /^(Call|New|Await)Expression$/.test(it.type),
    );
    const isGivenNothing = calls.every(
      (it) =>
        "arguments" in it &&
        it.arguments.every(
          (operand) => operand.type === "Literal" && typeof operand.value === "number",
        ),
    );
    return isGivenNothing && startOf(parsed, node).specifier !== undefined;
  }

  #isOwn(variable: Variable): boolean {
    return (
      this.declared.includes(variable) ||
      (contains(this.node, variable.scope.block as AnyNode) &&
        variable.scope.type !== "module" &&
        variable.scope.block.type !== "Program")
    );
  }

  #replace({ start, end }: AnyNode, text: string): void {
    this.#edits.push({ start, end, text });
  }
}

const declarations = new WeakMap<AnyNode, Declaration>();

/** Undefined for a parameter, an import, a loop's variable, and one that is assigned to again. */
export function declarationOf(
  parsed: ParsedScript,
  { defs, references }: Variable,
): Declaration | undefined {
  const node = defs[0]?.node as AnyNode | undefined;
  if (!node || defs.length > 1 || references.some((use) => use.isWrite() && !use.init))
    return undefined;
  const isDeclared =
    node.type === "VariableDeclarator" ? node.init != null : node.type.endsWith("Declaration");
  if (!isDeclared || (isFunction(node) && defs[0].type !== "FunctionName")) return undefined;
  return remember(declarations, node, () => new Declaration(parsed, node));
}
