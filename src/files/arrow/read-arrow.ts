import {
  compressionRegistry,
  CompressionType,
  RecordBatchReader,
  type DataType,
  type Field,
} from "apache-arrow";
import { decompressZstd } from "hyparquet-compressors";
import lz4 from "lz4js";
import { open } from "node:fs/promises";
import { arrowValues } from "../../columns/arrow/arrow-values.js";
import { checkData } from "../../columns/arrow/check-data.js";
import {
  CHUNK_ROWS,
  rowsFrom,
  unreadable,
  type InputFile,
  type ReaderOptions,
} from "../input-file.js";
import { startsWith, type Source } from "../source.js";
import { sparkType } from "./spark-type.js";

// Each copy starts its own buffer, as typed arrays need.
compressionRegistry.set(CompressionType.LZ4_FRAME, {
  decode: (bytes) => lz4.decompress(bytes).slice(),
});
compressionRegistry.set(CompressionType.ZSTD, { decode: (bytes) => decompressZstd(bytes).slice() });

/** Reads the stream format and the file format, which is also Feather. */
export async function readArrow(source: Source, { reporter }: ReaderOptions): Promise<InputFile> {
  const fail = (error: unknown): never => {
    throw unreadable(source.name, "Arrow", error);
  };
  const reader = await openReader(source).catch(fail);
  const fields = reader.schema.fields as Field<DataType>[];
  return {
    names: fields.map(({ name }) => name),
    isInferred: () => false,
    typeOf: (index) => sparkType(fields[index]),
    async *read(columns) {
      let rowsBefore = 0;
      const onRead = isSeekable(source) ? reporter.progress(source.name, undefined) : undefined;
      try {
        for await (const { data, numRows } of reader) {
          for (const { index } of columns) if (numRows > 0) checkData(data.children[index]);
          for (let start = 0; start < numRows; start += CHUNK_ROWS) {
            const rowCount = Math.min(CHUNK_ROWS, numRows - start);
            const values = columns.map(({ index, type }) =>
              arrowValues(type, data.children[index].slice(start, rowCount)),
            );
            yield { rowCount, values, ...rowsFrom(source, rowsBefore + start) };
          }
          rowsBefore += numRows;
          onRead?.(data.byteLength);
        }
      } catch (error) {
        fail(error);
      }
    },
  };
}

async function openReader(source: Source): Promise<RecordBatchReader> {
  const reader = isSeekable(source)
    ? await RecordBatchReader.from(open(source.path))
    : await RecordBatchReader.from(source.bytes);
  await reader.open();
  if (!reader.schema) throw new Error("It has no schema");
  return reader;
}

/** The file format's index is at its end. With no file to seek in, the library buffers it all. */
function isSeekable(source: Source): source is Required<Source> {
  return source.path !== undefined && startsWith(source, "ARROW1");
}
