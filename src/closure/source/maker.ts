import type { AnyNode } from "acorn";
import { esbuild } from "../../modules/esbuild.js";
import type { MappedCode } from "../../modules/syntax/mapped-code.js";
import type { ParsedScript } from "../../modules/syntax/parsed-script.js";
import { contains, type Edit } from "../../modules/syntax/syntax.js";
import { OPERANDS, PRIVATE_SETTERS, type ClassShape } from "./class-shape.js";
import type { FreeVariable } from "./free-variables.js";
import { loader, type Load } from "./loads.js";
import { rewrite } from "./rewrite.js";

/** A piece of the user's code that travels: a function, a class or a declaration. */
export interface Text {
  readonly parsed: ParsedScript;
  readonly node: AnyNode;
  readonly loads: readonly Load[];
  readonly shape?: ClassShape;
}

/**
 * A function that makes a value from the text with its variables still unset, so that closures may
 * refer to each other. It gives the value, then a setter for each of `variables`, each load and
 * each static private field. `open` and `close` make an expression of the text.
 */
export function writeMaker(
  { parsed, node, loads, shape }: Text,
  variables: readonly FreeVariable[],
  { open, close, edits }: { open: string; close: string; edits: readonly Edit[] },
): MappedCode {
  const names = [...variables.map(({ name }) => name), ...loads.map((_, at) => loader(at))];
  const scope = [node, ...parsed.ancestorsOf(node)]
    .map((it) => parsed.scopes.acquire(it as never, true))
    .find(Boolean);
  const setters = names.map((name) => `, (__sparkNodeValue) => { ${name} = __sparkNodeValue; }`);
  const hasPrivate = Boolean(shape?.staticPrivateFields.length);
  const declared = hasPrivate ? [...names, `${PRIVATE_SETTERS} = []`] : names;
  // A class is strict by itself, and a directive may not follow a rest parameter.
  const head = shape
    ? `(...${OPERANDS}) => {`
    : `() => {${scope?.isStrict ? ' "use strict";' : ""}`;
  const before = `${head} ${declared.length > 0 ? `var ${declared.join(", ")}; ` : ""}return [`;
  const after = `${setters.join("")}${hasPrivate ? `, ...${PRIVATE_SETTERS}` : ""}]; }`;
  const maker = rewrite(parsed, node, [
    { start: node.start, end: node.start, text: before + open },
    ...edits,
    ...lineBreaks(parsed, node, edits),
    ...loads.map(({ edit }) => edit),
    ...variables.flatMap((variable) => variable.edits),
    { start: node.end, end: node.end, text: close + after },
  ]);
  const isNewSyntax = (it: AnyNode): boolean =>
    it.type === "VariableDeclaration" && it.kind.endsWith("using") && contains(node, it);
  return parsed.nodes.some(isNewSyntax) ? forOldestNode(maker) : maker;
}

/** tsx writes a whole file on one line, and V8 counts a profile's samples by the line alone. */
function lineBreaks(parsed: ParsedScript, node: AnyNode, edits: readonly Edit[]): Edit[] {
  if (parsed.textOf(node).includes("\n")) return [];
  return parsed.nodes
    .filter(
      (it) => contains(node, it) && it !== node && parsed.parentOf(it)?.type === "BlockStatement",
    )
    .filter((it) => !edits.some((edit) => contains(edit, it)))
    .map(({ start }) => ({ start, end: start, text: "\n" }));
}

/** The driver's Node may know syntax that a worker's does not. */
function forOldestNode({ code, map = "" }: MappedCode): MappedCode {
  const link = `//# sourceMappingURL=data:application/json;base64,${Buffer.from(map).toString("base64")}`;
  const lowered = esbuild().transformSync(`__sparkNodeMaker = ${code}\n${link}`, {
    target: "node20.19",
    sourcemap: "external",
    sourcesContent: false,
    banner: "(() => { var __sparkNodeMaker;",
    footer: "return __sparkNodeMaker; })()",
  });
  return { code: lowered.code.trimEnd(), map: lowered.map };
}
