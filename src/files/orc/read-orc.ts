import {
  CHUNK_ROWS,
  rowsFrom,
  unreadable,
  type InputFile,
  type ReaderOptions,
} from "../input-file.js";
import { randomAccess } from "../random-access.js";
import type { Source } from "../source.js";
import { orcColumn } from "./orc-column.js";
import { openOrcFile, type OrcType } from "./orc-file.js";
import { Kind, type OrcColumn } from "./orc-leaf.js";

/** Reads a stripe at a time, and only the columns that are asked for. */
export async function readOrc(source: Source, { reporter }: ReaderOptions): Promise<InputFile> {
  const fail = (error: unknown): never => {
    throw unreadable(source.name, "ORC", error);
  };
  const bytes = await randomAccess(source);
  const file = await openOrcFile(source.name, bytes).catch(fail);
  const { root, isHybrid } = file;
  const [names, nodes] =
    root.kind === Kind.struct ? [root.names, root.children] : [["value"], [root]];
  const columnAt = (index: number): OrcColumn => orcColumn(nodes[index], names[index], isHybrid);
  return {
    names,
    isInferred: () => false,
    typeOf: (index) => columnAt(index).type,
    async *read(columns) {
      const wanted = columns.map(({ index }) => columnAt(index));
      const ids = new Set(columns.flatMap(({ index }) => idsOf(nodes[index])));
      const onRead = reporter.progress(source.name, bytes.byteLength);
      let rowsBefore = 0;
      try {
        for await (const stripe of file.stripes(ids)) {
          const readers = wanted.map((column) => column.open(stripe));
          for (let start = 0; start < stripe.rowCount; start += CHUNK_ROWS) {
            const rowCount = Math.min(CHUNK_ROWS, stripe.rowCount - start);
            const values = readers.map((next) => Array.from({ length: rowCount }, () => next()));
            if (source.path) onRead((stripe.size * rowCount) / stripe.rowCount);
            yield { rowCount, values, ...rowsFrom(source, rowsBefore + start) };
          }
          rowsBefore += stripe.rowCount;
        }
      } catch (error) {
        fail(error);
      }
    },
  };
}

function idsOf({ id, children }: OrcType): number[] {
  return [id, ...children.flatMap(idsOf)];
}
