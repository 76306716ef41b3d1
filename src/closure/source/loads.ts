import type { AnyNode } from "acorn";
import type { ParsedScript } from "../../modules/syntax/parsed-script.js";
import { requiredBy, stringIn, viteImportOf, type Edit } from "../../modules/syntax/syntax.js";

/** A `require("x")`, an `import("x")` or an `import.meta` inside code that travels. */
export interface Load {
  readonly kind: "require" | "dynamic" | "interop" | "meta";
  readonly specifier: string;
  readonly edit: Edit;
}

/** Each becomes a call of a variable, which the worker sets. */
export function findLoads(parsed: ParsedScript, nodes: readonly AnyNode[]): Load[] {
  const loads: Load[] = [];
  for (const node of nodes) {
    const load = loadAt(parsed, node);
    if (load)
      loads.push({
        ...load,
        edit: { start: node.start, end: node.end, text: `${loader(loads.length)}()` },
      });
  }
  return loads;
}

export function loader(index: number): string {
  return `__sparkNodeLoad${index}`;
}

function loadAt(parsed: ParsedScript, node: AnyNode): Omit<Load, "edit"> | undefined {
  const isMeta =
    node.type === "MetaProperty"
      ? node.meta.name === "import"
      : node.type === "Identifier" && node.name === "__vite_ssr_import_meta__";
  if (isMeta) return { kind: "meta", specifier: parsed.script.file ?? "" };
  if (node.type === "CallExpression" && parsed.textOf(node.callee) === "__vite_ssr_import__") {
    const specifier = viteImportOf(node);
    if (specifier !== undefined) return { kind: "interop", specifier };
  }
  const imported =
    node.type === "ImportExpression"
      ? stringIn(node.source)
      : node.type === "CallExpression"
        ? viteImportOf(node)
        : undefined;
  if (imported !== undefined) return { kind: "dynamic", specifier: imported };
  const required = requiredBy(node);
  return required === undefined ? undefined : { kind: "require", specifier: required };
}
