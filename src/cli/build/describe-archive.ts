import type { ExportedFunction } from "../../modules/module-functions.js";
import type { BuiltArchive } from "../../archive/build-archive.js";
import { SIGNATURES } from "../../driver/built-ins/signatures.js";
import { summarise } from "../../functions/definition.js";
import { formatSize } from "../../modules/format-size.js";
import { escapeControls } from "../escape-controls.js";

type Row = readonly [string, string];

export function describeArchive(output: string, archive: BuiltArchive): string {
  const files = Object.entries(archive.entries).map(([path, { length }]) => ({
    name: path.endsWith(".class") ? "JVM classes" : path,
    bytes: length,
  }));
  const lines = [
    ...section("Functions", archive.functions.map(functionRow)),
    ...section(
      "Left out, as SQL cannot call them (a .zip has them)",
      archive.leftOut.map(functionRow),
    ),
    ...section("Code", sizeRows(archive.sizes.code)),
    ...section("Packages, as installed", sizeRows(archive.sizes.packages)),
    ...section("Included", sizeRows(archive.sizes.included)),
    ...section("Files, before compression", sizeRows(files)),
    `Wrote ${output} (${formatSize(archive.bytes.length)})`,
  ];
  return `${escapeControls(lines.join("\n"), "\n")}\n`;
}

export function archiveWarnings({ warnings, functions }: BuiltArchive): string[] {
  const clashes = functions
    .filter(({ exportName }) => Object.hasOwn(SIGNATURES, exportName.toLowerCase()))
    .map(
      ({ exportName }) =>
        `Spark has a function of its own named ${exportName}. In SQL, one of the two will hide ` +
        "the other. Export yours under another name.",
    );
  return [...warnings, ...clashes];
}

function functionRow({ exportName, definition }: ExportedFunction): Row {
  return [exportName, summarise(definition)];
}

/** Largest first. Two versions of a package count together. */
function sizeRows(parts: readonly { name: string; bytes: number }[]): Row[] {
  const sizes = new Map<string, number>();
  for (const { name, bytes } of parts) sizes.set(name, (sizes.get(name) ?? 0) + bytes);
  return [...sizes].sort(([, a], [, b]) => b - a).map(([name, bytes]) => sizeRow(name, bytes));
}

function sizeRow(name: string, bytes: number): Row {
  return [name, formatSize(bytes).padStart(9)];
}

function section(title: string, rows: readonly Row[]): string[] {
  if (rows.length === 0) return [];
  const width = Math.max(...rows.map(([name]) => name.length));
  return [`${title}:`, ...rows.map(([name, detail]) => `  ${name.padEnd(width)}  ${detail}`)];
}
