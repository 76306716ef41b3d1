import type { ColumnData } from "../batch.js";
import { getBit } from "../bits.js";
import { viewAs, type ViewConstructor } from "../bytes.js";

export function readNumbers(
  column: ColumnData,
  View: ViewConstructor<ArrayLike<number | bigint>>,
): ArrayLike<number | bigint | null> {
  const numbers = viewAs(View, column.buffers[1]);
  if (column.nullCount === 0) return numbers;
  const validity = column.buffers[0];
  const values = new Array<number | bigint | null>(column.length);
  for (let row = 0; row < values.length; row++) {
    values[row] = getBit(validity, row) ? numbers[row] : null;
  }
  return values;
}
