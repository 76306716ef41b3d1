import type { AnyNode, Identifier, Literal } from "acorn";
import type { Variable } from "eslint-scope";
import type { ParsedScript } from "./parsed-script.js";
import { chainOf, initialiserOf, requiredBy, stringIn, viteImportOf } from "./syntax.js";

/** A variable that an `import` declares. `name` is "*" for the whole module. */
export interface ImportBinding {
  readonly local: string;
  readonly specifier: string;
  readonly name: string;
}

export function importsOf({ program }: ParsedScript): ImportBinding[] {
  return program.body.flatMap((node) =>
    node.type === "ImportDeclaration"
      ? node.specifiers.map((binding) => ({
          local: binding.local.name,
          specifier: String(node.source.value),
          name:
            binding.type === "ImportSpecifier"
              ? nameIn(binding.imported)
              : binding.type === "ImportDefaultSpecifier"
                ? "default"
                : "*",
        }))
      : [],
  );
}

/** An ES module's exports that are variables of its own. */
export function exportsOf({ program, scopes }: ParsedScript): { local: string; name: string }[] {
  return program.body.flatMap((node) => {
    if (node.type === "ExportDefaultDeclaration") {
      const id = "id" in node.declaration ? node.declaration.id : node.declaration;
      return id?.type === "Identifier" ? [{ local: id.name, name: "default" }] : [];
    }
    if (node.type !== "ExportNamedDeclaration" || node.source) return [];
    if (!node.declaration) {
      return node.specifiers.map((it) => ({ local: nameIn(it.local), name: nameIn(it.exported) }));
    }
    return scopes
      .getDeclaredVariables(node.declaration as never)
      .filter(({ scope }) => scope.type === "module")
      .map(({ name }) => ({ local: name, name }));
  });
}

/** The module that a variable was imported or required from, through an interop helper or not. */
export function specifierOf(variable: Variable | null | undefined): string | undefined {
  const declaration = variable?.defs[0]?.parent as AnyNode | undefined;
  if (declaration?.type === "ImportDeclaration") return String(declaration.source.value);
  const initialiser = initialiserOf(variable);
  if (!initialiser) return undefined;
  const { root } = chainOf(initialiser);
  if (root.type === "AwaitExpression" && root.argument.type === "ImportExpression") {
    return stringIn(root.argument.source);
  }
  // An interop helper is a plain name. In `require("x")(options)` the module is what is called.
  const isWrapped =
    root.type === "CallExpression" && /^_/.test(chainOf(root.callee).names.at(-1) ?? "");
  return (
    requiredBy(root) ??
    viteImportOf(root) ??
    (isWrapped ? requiredBy(root.arguments[0]) : undefined)
  );
}

function nameIn(node: Identifier | Literal): string {
  return node.type === "Identifier" ? node.name : String(node.value);
}
