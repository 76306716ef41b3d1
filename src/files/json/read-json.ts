import { formatName } from "../../types/format-ddl.js";
import {
  invalidInput,
  isSameName,
  unreadable,
  type InputFile,
  type ReaderOptions,
} from "../input-file.js";
import { peek } from "../peek.js";
import type { Source } from "../source.js";
import { decodeText } from "../text/decode-text.js";
import { chunkOf, inChunks, MAX_RECORD_LENGTH, type TextRecord } from "../text/in-chunks.js";
import { fromJson } from "./from-json.js";
import { inferJsonType, membersByName } from "./infer-json-type.js";
import { isJsonObject, jsonParser, type Json, type JsonObject } from "./json-parser.js";

interface JsonRecord extends TextRecord {
  readonly object: JsonObject;
}

/** Reads an array of rows, or rows one after another. A row that is no object is a column, `value`. */
export async function readJson(
  sources: readonly Source[],
  options: ReaderOptions,
): Promise<InputFile> {
  const { sample, chunks } = await inChunks(sources, (source) => records(source, options));
  const members = membersByName(sample.map(({ object }) => object));
  const declared = options.declared.map(({ name }) => name);
  const names = [...members.keys()];
  // A row may leave out any member, so --schema can name one that the first rows lack.
  names.push(...declared.filter((name) => !names.some((own) => isSameName(own, name))));
  if (names.length === 0) throw invalidInput(sources[0].name, "it has no columns. Give --schema.");

  return {
    names,
    isInferred: () => true,
    typeOf: (index) => inferJsonType(members.get(names[index]) ?? []),
    async *read(columns) {
      const known = new Set(names);
      const usesAll = names.every((_, at) => columns.some(({ index }) => index === at));
      const matters = (name: string): boolean =>
        usesAll || columns.some((column) => isSameName(column.name, name));
      for await (const chunk of chunks) {
        for (const { object, file, line } of chunk) {
          const late = Object.keys(object).find((name) => !known.has(name) && matters(name));
          if (late !== undefined) throw lateMember(`${file}, line ${line}`, late);
        }
        const values = columns.map(({ index, type, isInferred }) =>
          chunk.map(({ object }) => fromJson(memberOf(object, names[index]), type, isInferred)),
        );
        yield chunkOf(chunk, values);
      }
    },
  };
}

async function* records(source: Source, options: ReaderOptions): AsyncGenerator<JsonRecord[]> {
  const text = decodeText(source, options.encoding);
  const { taken, all } = await peek(text, (pieces) => Boolean(pieces.at(-1)?.trim()));
  const found: JsonRecord[] = [];
  let line = 1;
  let length = 0;
  let part = "";
  const parser = jsonParser(taken.at(-1)?.trim().startsWith("[") ? "$.*" : "$", (value) => {
    found.push({
      object: isJsonObject(value) ? value : { value },
      file: source.name,
      line,
      length,
    });
    length = 0;
  });
  try {
    for await (const piece of all) {
      // The parser counts no lines, so it is given one at a time.
      for (part of piece.split(/(?<=\n)/)) {
        length += part.length;
        if (line > (options.skip ?? 0)) parser.write(part);
        if (part.endsWith("\n")) line++;
      }
      if (length > MAX_RECORD_LENGTH) throw new Error(`A row is over ${MAX_RECORD_LENGTH} long`);
      yield found.splice(0);
    }
    parser.end();
  } catch (error) {
    const where = `${source.name}, line ${line}`;
    if (/^Unexpected "[NI]"/.test((error as Error).message) && /NaN|Infinity/.test(part)) {
      throw invalidInput(
        where,
        'JSON has no NaN or Infinity. Write "NaN" in quotes, as Spark does, and make the column a ' +
          "double with --schema.",
      );
    }
    throw unreadable(where, "JSON", error);
  }
  yield found;
}

function memberOf(object: JsonObject, name: string): Json {
  return Object.hasOwn(object, name) ? object[name] : null;
}

function lateMember(where: string, name: string): Error {
  return invalidInput(
    where,
    `the member ${name} is not in the first rows, which the columns were inferred from. ` +
      `Declare it, as in --schema '${formatName(name)} string'.`,
  );
}
