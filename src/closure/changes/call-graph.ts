import type { AnyNode } from "acorn";
import { isUsersFile } from "../../modules/resolve-import.js";
import { exportsOf } from "../../modules/syntax/module-bindings.js";
import type { ParsedScript } from "../../modules/syntax/parsed-script.js";
import {
  contains,
  initialiserOf,
  isClass,
  isFunction,
  isTopLevel,
  keyOf,
  topLevelVariables,
  withoutNaming,
} from "../../modules/syntax/syntax.js";
import { remember } from "../../remember.js";
import { resolveIn } from "../imports/user-scripts.js";
import { CALL, startOf } from "../source/start-of.js";
import { isUnused } from "./effects.js";

export interface Code {
  readonly parsed: ParsedScript;
  readonly node: AnyNode;
}

/** A node that may be evaluated. */
export interface Reached extends Code {
  /** The last node on the way to it that is in the script where the search began. */
  readonly via: AnyNode;
  /** The function that it is in, unless it is in the code where the search began. */
  readonly callee: AnyNode | undefined;
  readonly isResultDropped: boolean;
}

export interface ReachOptions {
  /** Whether a function that is handed to this call is taken to be called by it. */
  callsBack(call: Code, fn: Code): boolean;
  isPassedOver?(code: Code): boolean;
}

interface Index {
  /** The nodes that run when a function is called, a class is instantiated or the script is run. */
  readonly bodies: Map<AnyNode, AnyNode[]>;
  readonly methods: Map<string, AnyNode[]>;
  /** The top level's functions and classes, by each name that an importer may know them by. */
  readonly exported: Map<string, AnyNode[]>;
}

const indexes = new WeakMap<ParsedScript, Index>();

/** Which of the user's code runs when some of it does. Where the text cannot tell, it errs towards more. */
export class CallGraph {
  constructor(private readonly scripts: readonly ParsedScript[]) {}

  /** `start` is a script's program, or a part of one body. */
  reach(start: Code, options: ReachOptions): Reached[] {
    const body =
      indexOf(start.parsed).bodies.get(
        start.node.type === "Program" ? start.node : ownerOf(start.parsed, start.node),
      ) ?? [];
    const reached: Reached[] = body
      .filter((node) => contains(start.node, node))
      .map((node) => ({
        parsed: start.parsed,
        node,
        via: node,
        callee: undefined,
        isResultDropped: false,
      }));
    const entered = new Map<AnyNode, boolean>();
    const kept: Reached[] = [];
    for (const at of reached) {
      const { parsed, node } = at;
      if (options.isPassedOver?.(at)) continue;
      kept.push(at);
      if (node.type !== "CallExpression" && node.type !== "NewExpression") continue;
      if (withoutNaming(parsed, node) !== node) continue;
      const isResultDropped = isUnused(parsed, node, at.isResultDropped);
      const callbacks = node.arguments
        .flatMap((operand) => this.functionsAt({ parsed, node: operand }, false))
        .filter((fn) => options.callsBack(at, fn));
      for (const fn of [...this.functionsAt({ parsed, node: node.callee }, true), ...callbacks]) {
        if (entered.get(fn.node) === true || entered.get(fn.node) === isResultDropped) continue;
        entered.set(fn.node, isResultDropped);
        for (const inner of indexOf(fn.parsed).bodies.get(fn.node) ?? []) {
          const via = fn.parsed === start.parsed ? inner : at.via;
          reached.push({ parsed: fn.parsed, node: inner, via, callee: fn.node, isResultDropped });
        }
      }
    }
    return kept;
  }

  /** The user's functions that an expression may be. A method is known only by its name. */
  functionsAt({ parsed, node }: Code, mayBeMethod: boolean): Code[] {
    const inline = withoutNaming(parsed, node) as AnyNode;
    if (isFunction(inline) || isClass(inline)) return expand(parsed, [inline]);
    const { variables, path } = startOf(parsed, node);
    const { specifier, global, path: whole } = startOf(parsed, node, true);
    const key = path.at(-1);
    if (key === CALL) return [];
    const named = (table: "methods" | "exported", name: string, scripts = this.scripts): Code[] =>
      scripts.flatMap((it) => expand(it, indexOf(it)[table].get(name) ?? []));

    if (specifier !== undefined) {
      const file = resolveIn(parsed, specifier);
      if (!isUsersFile(file)) return [];
      if (whole.length <= 1) {
        const own = named(
          "exported",
          key ?? "default",
          this.scripts.filter(({ script }) => script.file === file),
        );
        // A module may pass on another's export.
        return own.length > 0 || key === undefined || key === "default"
          ? own
          : named("exported", key);
      }
    }
    if (key === undefined)
      return expand(
        parsed,
        variables.slice(-1).flatMap((it) => definitionOf(parsed, it) ?? []),
      );
    return mayBeMethod && (global ?? "this") === "this" ? named("methods", key) : [];
  }
}

/** Instantiating a class runs its fields' initialisers and its constructor. */
function expand(parsed: ParsedScript, nodes: readonly AnyNode[]): Code[] {
  const constructorOf = (node: AnyNode): AnyNode[] =>
    isClass(node)
      ? node.body.body.flatMap((it) =>
          it.type === "MethodDefinition" && it.kind === "constructor" ? [it.value] : [],
        )
      : [];
  return nodes.flatMap((node) => [node, ...constructorOf(node)]).map((node) => ({ parsed, node }));
}

function definitionOf(
  parsed: ParsedScript,
  variable: Parameters<typeof initialiserOf>[0],
): AnyNode | undefined {
  const definition = variable?.defs[0];
  const isDeclared = definition?.type === "FunctionName" || definition?.type === "ClassName";
  const node = isDeclared
    ? (definition.node as AnyNode)
    : withoutNaming(parsed, initialiserOf(variable));
  return node && (isFunction(node) || isClass(node)) ? node : undefined;
}

function ownerOf(parsed: ParsedScript, node: AnyNode): AnyNode {
  const ancestors = parsed.ancestorsOf(node);
  const at = ancestors.findIndex(
    (it) =>
      (isFunction(it) && !isTopLevel(parsed, it)) ||
      (it.type === "PropertyDefinition" && !it.static),
  );
  if (at < 0) return parsed.program;
  return ancestors[at].type === "PropertyDefinition" ? ancestors[at + 2] : ancestors[at];
}

function indexOf(parsed: ParsedScript): Index {
  return remember(indexes, parsed, () => {
    const index: Index = { bodies: new Map(), methods: new Map(), exported: new Map() };
    const add = (
      table: Index["methods"],
      name: string | undefined,
      given: AnyNode | null | undefined,
    ): void => {
      const node = withoutNaming(parsed, given ?? undefined);
      const fn =
        node?.type === "Identifier"
          ? definitionOf(parsed, parsed.referenceAt(node)?.resolved)
          : node;
      if (name !== undefined && fn && (isFunction(fn) || isClass(fn)))
        remember(table, name, () => []).push(fn);
    };
    for (const node of parsed.nodes) {
      remember(index.bodies, ownerOf(parsed, node), () => []).push(node);
      if (
        node.type === "Property" ||
        node.type === "MethodDefinition" ||
        node.type === "PropertyDefinition"
      ) {
        add(index.methods, node.key.type === "PrivateIdentifier" ? "" : keyOf(node), node.value);
      } else if (node.type === "AssignmentExpression") {
        const key = keyOf(node.left);
        add(index.methods, key, node.right);
        add(index.exported, key === "exports" ? "default" : key, node.right);
      } else if (node.type === "ExportDefaultDeclaration")
        add(index.exported, "default", node.declaration);
    }
    const aliases = exportsOf(parsed);
    for (const variable of topLevelVariables(parsed)) {
      const names = aliases.filter(({ local }) => local === variable.name).map(({ name }) => name);
      for (const name of [
        variable.name,
        ...names,
        ...(isCompiledDefault(parsed, variable.name) ? ["default"] : []),
      ]) {
        add(index.exported, name, definitionOf(parsed, variable));
      }
    }
    return index;
  });
}

/** esbuild writes `default: () => name`, and vitest `"default", { ... return name }`. */
function isCompiledDefault({ source, script }: ParsedScript, name: string): boolean {
  return (
    !script.isModule && source.match(/default"?[:,][^;\n]*?(?:=>|return) ?([\w$]+)/)?.[1] === name
  );
}
