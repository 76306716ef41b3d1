import { formatName, formatType } from "../../types/format-ddl.js";
import {
  invalidInput,
  isSameName,
  type InputFile,
  type Reader,
  type ReaderOptions,
} from "../input-file.js";
import type { Source } from "../source.js";

/**
 * Makes a reader of several files from a reader of one that has its own types. Names match them.
 */
export function joinFiles(
  readOne: (source: Source, options: ReaderOptions) => Promise<InputFile>,
): Reader {
  return async (sources, options) => {
    const files: InputFile[] = [];
    for (const source of sources) files.push(await readOne(source, options));
    if (files.length === 1) return files[0];

    const names: string[] = [];
    // For each file, where it has each column.
    const places = files.map((file) => placeColumns(file.names, names));
    return {
      names,
      isInferred: () => false,
      typeOf(index) {
        const [first, ...others] = files.flatMap((file, at) => {
          const own = places[at].get(index);
          return own === undefined ? [] : [{ type: file.typeOf(own), name: sources[at].name }];
        });
        const odd = others.find(({ type }) => formatType(type) !== formatType(first.type));
        if (!odd) return first.type;
        throw invalidInput(
          `${odd.name}, column ${names[index]}`,
          `it is ${formatType(odd.type)} here, and ${formatType(first.type)} in ${first.name}. ` +
            `Give a type that holds both, with --schema '${formatName(names[index])} TYPE'.`,
        );
      },
      async *read(columns) {
        for (const { index, name } of columns) {
          const lacking = sources.find((_, at) => !places[at].has(index));
          if (!lacking) continue;
          options.reporter.note(`${lacking.name} has no column ${name}, so it is null there.`);
        }
        for (const [at, file] of files.entries()) {
          const present = columns.filter(({ index }) => places[at].has(index));
          const own = present.map((column) => ({
            ...column,
            index: places[at].get(column.index)!,
          }));
          for await (const chunk of file.read(own)) {
            const values = columns.map(
              (column) => chunk.values[present.indexOf(column)] ?? Array(chunk.rowCount).fill(null),
            );
            yield { ...chunk, values };
          }
        }
      },
    };
  };
}

/** Adds a file's new names to `all`, and maps positions there to positions in the file. */
function placeColumns(own: readonly string[], all: string[]): Map<number, number> {
  const places = new Map<number, number>();
  for (const [at, name] of own.entries()) {
    const known =
      all[at] === name && !places.has(at)
        ? at
        : all.findIndex((other, index) => !places.has(index) && isSameName(other, name));
    places.set(known >= 0 ? known : all.push(name) - 1, at);
  }
  return places;
}
