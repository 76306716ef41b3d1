import type { DataType } from "../../types/data-type.js";
import { formatName, formatType } from "../../types/format-ddl.js";
import { isSameName, type InputFile, type Reporter } from "../input-file.js";
import { fitsDouble, PLAIN_NUMBER, NOT_FINITE } from "../text/number-type.js";
import { isNumericType, parseText } from "../text/parse-text.js";
import { unescapeName, type Part } from "./list-parts.js";
import { partitionType } from "./partition-type.js";

const NULL_PARTITION = "__HIVE_DEFAULT_PARTITION__";

/** Adds a column for each level of `key=value` folders. It replaces the files' own of that name. */
export function withPartitions(
  file: InputFile,
  parts: readonly Part[],
  reporter: Reporter,
): InputFile {
  const keys = parts[0].partition.map(({ key }) => key);
  const added = keys.filter((key) => !file.names.some((name) => isSameName(name, key)));
  const names = [...file.names, ...added];
  const levels = names.map((name) => keys.findIndex((key) => isSameName(key, name)));

  return {
    names,
    isInferred: (index) => levels[index] < 0 && file.isInferred(index),
    typeOf(index) {
      if (levels[index] < 0) return file.typeOf(index);
      const all = parts.map(({ partition }) => partition[levels[index]].escaped);
      const values = [...new Set(all)].filter((value) => value !== NULL_PARTITION);
      const type = partitionType(values);
      const changed = isNumericType(type) && values.find((value) => isChanged(value, type));
      if (changed) {
        reporter.note(
          `The folder ${names[index]}=${changed} is read as ${formatType(type)}, as Spark reads ` +
            `it. To keep its text, give --schema '${formatName(names[index])} string'.`,
        );
      }
      return type;
    },
    async *read(columns) {
      const stored = columns.filter(({ index }) => levels[index] < 0);
      const byFile = columns.map(({ index, type }) =>
        levels[index] < 0
          ? undefined
          : new Map(
              parts.map(({ path, partition }) => [
                path,
                valueOf(partition[levels[index]].escaped, type),
              ]),
            ),
      );
      for await (const chunk of file.read(stored)) {
        const values = columns.map((column, at) => {
          const own = byFile[at];
          if (!own) return chunk.values[stored.indexOf(column)];
          return Array.from({ length: chunk.rowCount }, (_, row) => own.get(chunk.fileOf(row)));
        });
        yield { ...chunk, values };
      }
    },
  };
}

function valueOf(escaped: string, type: DataType): unknown {
  if (escaped === NULL_PARTITION) return null;
  const text = unescapeName(escaped);
  return type.kind === "binary" ? Buffer.from(text) : parseText(text, type, false);
}

function isChanged(number: string, { kind }: DataType): boolean {
  if (NOT_FINITE.test(number)) return false;
  return (
    !PLAIN_NUMBER.test(number) || (kind === "double" ? !fitsDouble(number) : /e/i.test(number))
  );
}
