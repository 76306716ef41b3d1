import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { parseExpressionAt, type Pattern } from "acorn";
import type { CompiledModule } from "../../modules/compile-module.js";
import { lineStarts, positionAt } from "../../modules/syntax/mapped-code.js";

export interface Parameter {
  /** As the user wrote it. A pattern and the rest have none. */
  readonly name?: string;
  readonly hasDefault: boolean;
}

/** Undefined for a function with no source, as a native or bound one. */
export function parametersOf(
  fn: unknown,
  modules: readonly Pick<CompiledModule, "code" | "map">[],
): Parameter[] | undefined {
  const source = String(fn);
  const parsed = parse(source, "(", ")") ?? parse(source, "({", "})");
  const module = modules.find(({ code }) => code.includes(source));
  // esbuild numbers a parameter that hides a name of the module. Its map has the name as written.
  const writtenName = (offset: number): string | null | undefined => {
    if (!module) return undefined;
    const position = positionAt(lineStarts(module.code), module.code.indexOf(source) + offset);
    return originalPositionFor(new TraceMap(JSON.stringify(module.map)), position).name;
  };
  return parsed?.parameters.map((parameter) => {
    const hasDefault = parameter.type === "AssignmentPattern";
    const target = hasDefault ? parameter.left : parameter;
    if (target.type !== "Identifier") return { hasDefault };
    return { name: writtenName(target.start - parsed.start) ?? target.name, hasDefault };
  });
}

/** A method's source parses only inside an object. */
function parse(
  source: string,
  open: string,
  close: string,
): { parameters: Pattern[]; start: number } | undefined {
  const options = {
    ecmaVersion: "latest",
    allowSuperOutsideMethod: true,
    allowImportExportEverywhere: true,
    checkPrivateFields: false,
  } as const;
  try {
    const parsed = parseExpressionAt(open + source + close, 0, options);
    const [method] = parsed.type === "ObjectExpression" ? parsed.properties : [];
    const fn = method?.type === "Property" ? method.value : parsed;
    return "params" in fn ? { parameters: fn.params, start: open.length } : undefined;
  } catch {
    return undefined;
  }
}
