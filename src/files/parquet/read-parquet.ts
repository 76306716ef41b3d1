import {
  asyncBufferFromFile,
  parquetMetadataAsync,
  parquetReadObjects,
  parquetSchema,
  type AsyncBuffer,
  type FileMetaData,
} from "hyparquet";
import { compressors } from "hyparquet-compressors";
import { arrayBuffer } from "node:stream/consumers";
import { CHUNK_ROWS, unreadable, type InputFile, type ReaderOptions } from "../input-file.js";
import type { Source } from "../source.js";
import { parquetColumn, valueOf } from "./parquet-column.js";

/** Reads a row group at a time, and only the columns that are asked for. */
export async function readParquet(source: Source, { reporter }: ReaderOptions): Promise<InputFile> {
  const fail = (error: unknown): never => {
    throw unreadable(source.name, "Parquet", error);
  };
  const file = await openBuffer(source);
  const metadata = await parquetMetadataAsync(file).catch(fail);
  const nodes = parquetSchema(metadata).children;
  const names = nodes.map(({ element }) => element.name);
  return {
    names,
    isInferred: false,
    typeOf: (index) => parquetColumn(nodes[index]).type,
    async *read(columns) {
      const wanted = columns.map(
        ({ index }) => [names[index], parquetColumn(nodes[index])] as const,
      );
      const onRead = reporter.progress(source.name, file.byteLength);
      let rowStart = 0;
      for (const group of metadata.row_groups) {
        const groupRows = Number(group.num_rows);
        const rows = await parquetReadObjects({
          file,
          metadata: withoutAnnotations(metadata),
          columns: [...new Set(wanted.map(([name]) => name))],
          rowStart,
          rowEnd: rowStart + groupRows,
          compressors,
          utf8: false,
          parsers: { timestampFromNanoseconds: (nanos) => nanos },
        }).catch(fail);
        for (let start = 0; start < groupRows; start += CHUNK_ROWS) {
          const rowCount = Math.min(CHUNK_ROWS, groupRows - start);
          const chunk = rows.slice(start, start + rowCount);
          const values = wanted.map(([name, column]) =>
            chunk.map((row) => valueOf(column, row[name])),
          );
          const first = rowStart + start + 1;
          onRead((file.byteLength * rowCount) / Number(metadata.num_rows));
          yield { rowCount, values, placeOf: (row) => `row ${first + row}` };
        }
        rowStart += groupRows;
      }
    },
  };
}

/** Parquet's index is at its end, so what comes through a pipe is held whole. */
function openBuffer({ path, bytes }: Source): Promise<AsyncBuffer> {
  return path === undefined ? arrayBuffer(bytes) : asyncBufferFromFile(path);
}

/** Told of the types, hyparquet makes doubles of decimals, and strings of a map's keys. */
function withoutAnnotations(metadata: FileMetaData): FileMetaData {
  const bare = { converted_type: undefined, logical_type: undefined };
  return { ...metadata, schema: metadata.schema.map((element) => ({ ...element, ...bare })) };
}
