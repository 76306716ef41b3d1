import { fileURLToPath } from "node:url";
import t from "tap";
import ts from "typescript";

t.test("DDL literals type functions", async (t) => {
  const fixture = fileURLToPath(new URL("ddl-types.fixture.ts", import.meta.url));
  const program = ts.createProgram([fixture], {
    strict: true,
    target: ts.ScriptTarget.ES2023,
    lib: ["lib.es2023.d.ts"],
    module: ts.ModuleKind.NodeNext,
    types: ["node"],
  });
  const source = program.getSourceFile(fixture);
  const problems = [
    ...program.getSyntacticDiagnostics(source),
    ...program.getSemanticDiagnostics(source),
  ].map(({ start, messageText }) => {
    const { line } = source.getLineAndCharacterOfPosition(start);
    return `line ${line + 1}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`;
  });
  t.strictSame(problems, []);
});
