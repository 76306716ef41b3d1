import type { AnyNode } from "acorn";
import { isAbsolute } from "node:path";
import { packageOf } from "../../modules/owner.js";
import { readManifest } from "../../modules/packages/installed.js";
import type { ParsedScript } from "../../modules/syntax/parsed-script.js";
import {
  contains,
  keyOf,
  requiredBy,
  stringIn,
  viteImportOf,
} from "../../modules/syntax/syntax.js";
import { resolveIn } from "../imports/user-scripts.js";
import type { Reached } from "./call-graph.js";
import { isUnused } from "./effects.js";
import type { Change } from "./find-changes.js";

/** The files of packages that a script imports only for what that does to one of these packages. */
export function bareImports(
  run: readonly Reached[],
  folders: ReadonlySet<string>,
  used: ReadonlySet<string>,
): string[] {
  return run.flatMap(({ parsed, node }) => {
    const specifier = bareSpecifier(parsed, node);
    const file = specifier === undefined ? undefined : resolveIn(parsed, specifier);
    const folder = file !== undefined && isAbsolute(file) ? packageOf(file)?.folder : undefined;
    if (file === undefined || folder === undefined) return [];
    // A plug-in is a package of its own, which depends on the one that it extends.
    const { dependencies, peerDependencies } = readManifest(folder);
    const extendsOne = Object.keys({ ...dependencies, ...peerDependencies }).some((name) =>
      used.has(name),
    );
    return folders.has(folder) || extendsOne ? [file] : [];
  });
}

function bareSpecifier(parsed: ParsedScript, node: AnyNode): string | undefined {
  if (node.type === "ImportDeclaration")
    return node.specifiers.length === 0 ? stringIn(node.source) : undefined;
  if (node.type === "VariableDeclarator") {
    const [variable] = parsed.scopes.getDeclaredVariables(node as never);
    return variable?.references.length === 1 ? viteImportOf(node.init) : undefined;
  }
  if (!isUnused(parsed, node, false)) return undefined;
  return node.type === "ImportExpression"
    ? stringIn(node.source)
    : (requiredBy(node) ?? viteImportOf(node));
}

/** The variables and keys that some statements name, and those that their declarations name in turn. */
export function namesUsedBy(changes: readonly Change[]): Set<string> {
  const names = new Set<string>();
  for (const {
    at: { parsed, node },
  } of changes) {
    const pieces = new Set([node]);
    for (const piece of pieces) {
      for (const inner of parsed.nodes.filter((it) => contains(piece, it))) {
        const definition = parsed.referenceAt(inner)?.resolved?.defs[0];
        if (definition) pieces.add(definition.node as AnyNode);
        const name = inner.type === "Identifier" ? inner.name : keyOf(inner);
        if (name !== undefined) names.add(name);
      }
    }
  }
  return names;
}

/** The modules that a test file has replaced with stand-ins, which only its runner knows of. */
export function mockedIn(run: readonly Reached[]): (Reached & { file: string })[] {
  return run.flatMap((at) => {
    const { parsed, node } = at;
    const isMock =
      node.type === "CallExpression" &&
      /^(mock|doMock|unstable_mockModule)$/.test(keyOf(node.callee) ?? "");
    const specifier = isMock ? stringIn(node.arguments[0]) : undefined;
    const file = specifier === undefined ? undefined : resolveIn(parsed, specifier);
    return file === undefined ? [] : [{ ...at, file }];
  });
}
