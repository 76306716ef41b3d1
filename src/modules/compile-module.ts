import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import type { AnyNode } from "acorn";
import { environmentReads, namesRead } from "./syntax/environment-reads.js";
import { positionAt } from "./syntax/mapped-code.js";
import { namedFiles } from "./syntax/named-files.js";
import { ParsedScript } from "./syntax/parsed-script.js";
import { applyEdits, enclosingFunction, stringIn, type Edit } from "./syntax/syntax.js";
import { AWAIT, transpile, type Transpiled } from "./transpile.js";

export interface Specifier {
  readonly text: string;
  /** "named" is known to Node alone: `require.resolve("x")`, or a require that createRequire made. */
  readonly kind: "import" | "dynamic" | "require" | "named";
  readonly line: number;
}

/** One of the user's files, in the form that a worker's linker runs. */
export interface CompiledModule extends Pick<
  Transpiled,
  "code" | "map" | "isEsModule" | "warnings"
> {
  readonly file: string;
  readonly specifiers: readonly Specifier[];
  /** Its reads of `process.env` and `process.argv` outside `lazy`. */
  readonly environmentReads: readonly {
    readonly line: number;
    readonly names: string[] | undefined;
  }[];
  readonly namedFiles: readonly { readonly line: number; readonly file: string }[];
  /** Whether it asks where it is, or loads a computed name, and so may need what is beside it. */
  readonly looksAround: boolean;
}

const LOCATION = /^(__dirname|__filename|__sparkNodeMeta)$/;

export function compileModule(file: string): CompiledModule {
  const transpiled = transpile(file);
  const { map, isEsModule, warnings } = transpiled;
  const parsed = new ParsedScript({ file, isModule: false }, transpiled.code);
  const trace = new TraceMap(JSON.stringify(map));
  const lineOf = ({ start }: AnyNode): number =>
    originalPositionFor(trace, positionAt(parsed.lineStarts, start)).line ?? 1;

  const loads = parsed.nodes.flatMap((node) => {
    const load = loadAt(parsed, node, transpiled);
    return load ? [{ ...load, node }] : [];
  });
  const reads = environmentReads(parsed).map((node) => ({ node, names: namesRead(parsed, node) }));
  const body = applyEdits(parsed.source, [
    ...loads.flatMap(({ node, kind, text }) => linkEdit(node, kind, text)),
    ...parsed.nodes.flatMap((node) => helperEdits(parsed, node)),
    ...reads.flatMap(({ node, names }) => (names ? [padded(node, "__driverEnv")] : [])),
  ]);
  return {
    file,
    // The head shares the first line, which holds none of the user's code, to keep the map true.
    code: isEsModule ? `"use strict"; return (function* () { ${body}\n})();` : body,
    map,
    isEsModule,
    warnings,
    specifiers: loads.flatMap(({ text, kind, node }) =>
      text === undefined ? [] : [{ text, kind, line: lineOf(node) }],
    ),
    environmentReads: reads.map(({ node, names }) => ({ line: lineOf(node), names })),
    namedFiles: namedFiles(parsed, parsed.nodes).map(({ node, file }) => ({
      line: lineOf(node),
      file,
    })),
    looksAround:
      loads.some(({ text }) => text === undefined) ||
      parsed.nodes.some((node) => node.type === "Identifier" && LOCATION.test(node.name)),
  };
}

function loadAt(
  parsed: ParsedScript,
  node: AnyNode,
  { imported }: Transpiled,
): { text: string | undefined; kind: Specifier["kind"] } | undefined {
  if (node.type === "ImportExpression") return { text: stringIn(node.source), kind: "dynamic" };
  if (node.type !== "CallExpression") return undefined;
  const [callee, text] = [parsed.textOf(node.callee), stringIn(node.arguments[0])];
  if (callee === "require") {
    const isImport = imported.has(text ?? "") && !enclosingFunction(parsed, node);
    return { text, kind: isImport ? "import" : "require" };
  }
  // esbuild numbers a variable that is called require.
  const isNamed = /^(require\d*\.resolve|require\d+|__sparkNodeMeta\.resolve)$/.test(callee);
  return isNamed ? { text, kind: "named" } : undefined;
}

function linkEdit(
  { start, end }: AnyNode,
  kind: Specifier["kind"],
  specifier: string | undefined,
): Edit[] {
  if (kind === "dynamic") return [{ start, end: start + "import".length, text: "__load" }];
  const name = JSON.stringify(specifier);
  const text = `(yield __sparkNode.link(${name}), __sparkNode.imported(${name}))`;
  return kind === "import" ? [{ start, end, text }] : [];
}

function helperEdits(parsed: ParsedScript, node: AnyNode): Edit[] {
  if (node.type === "CallExpression" && parsed.textOf(node.callee) === AWAIT) {
    // The call's closing bracket closes this. A leading bracket is safe: esbuild ends statements.
    return [padded({ start: node.start, end: node.callee.end + 1 }, "(yield")];
  }
  const isInterop =
    node.type === "VariableDeclarator" && /^__toESM\d*$/.test(parsed.textOf(node.id));
  if (!isInterop || !node.init) return [];
  const { start, end } = node.init;
  return [
    { start, end: start, text: "__sparkNode.interop(" },
    { start: end, end, text: ")" },
  ];
}

function padded({ start, end }: Pick<AnyNode, "start" | "end">, text: string): Edit {
  return { start, end, text: text.padEnd(end - start) };
}
