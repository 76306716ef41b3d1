import { parquetMetadataAsync, parquetReadObjects, parquetSchema } from "hyparquet";
import { compressors } from "hyparquet-compressors";
import {
  CHUNK_ROWS,
  rowsFrom,
  unreadable,
  type InputFile,
  type ReaderOptions,
} from "../input-file.js";
import { randomAccess } from "../random-access.js";
import type { Source } from "../source.js";
import { asPlainGroups, memberKey, valueOf, type ParquetColumn } from "./group.js";
import { parquetColumn } from "./parquet-column.js";
import { sparkFooter } from "./spark-footer.js";

/** Reads a row group at a time, and only the columns that are asked for. */
export async function readParquet(source: Source, { reporter }: ReaderOptions): Promise<InputFile> {
  const fail = (error: unknown): never => {
    throw unreadable(source.name, "Parquet", error);
  };
  const file = await randomAccess(source);
  const [metadata, root] = await parquetMetadataAsync(file)
    .then((found) => [found, parquetSchema(found)] as const)
    .catch(fail);
  const names = root.children.map(({ element }) => element.name);
  const footer = sparkFooter(metadata);
  const columnAt = (index: number): ParquetColumn =>
    parquetColumn(root.children[index], {
      type: footer.typeOf(names[index]),
      rebase: footer.rebase,
    });
  return {
    names,
    isInferred: () => false,
    typeOf: (index) => columnAt(index).type,
    async *read(columns) {
      const wanted = columns.map(({ index }) => [memberKey(index), columnAt(index)] as const);
      const plain = asPlainGroups(metadata, root);
      const onRead = reporter.progress(source.name, file.byteLength);
      let rowStart = 0;
      for (const group of metadata.row_groups) {
        const groupRows = Number(group.num_rows);
        const rows = await parquetReadObjects({
          file,
          metadata: plain,
          columns: [...new Set(wanted.map(([key]) => key))],
          rowStart,
          rowEnd: rowStart + groupRows,
          compressors,
          utf8: false,
        }).catch(fail);
        for (let start = 0; start < groupRows; start += CHUNK_ROWS) {
          const rowCount = Math.min(CHUNK_ROWS, groupRows - start);
          const chunk = rows.slice(start, start + rowCount);
          const values = wanted.map(([key, column]) =>
            chunk.map((row) => valueOf(column, row[key])),
          );
          onRead((file.byteLength * rowCount) / Number(metadata.num_rows));
          yield { rowCount, values, ...rowsFrom(source, rowStart + start) };
        }
        rowStart += groupRows;
      }
    },
  };
}
