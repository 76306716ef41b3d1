import { constants, isAscii, isUtf8 } from "node:buffer";
import type { ColumnData } from "../batch.js";
import { isValid } from "../bits.js";
import { bufferOf } from "../bytes.js";
import { NonAsciiFinder } from "../non-ascii.js";
import { offsetsOf } from "../offsets.js";
import { acceptReplaced } from "./invalid-utf8.js";
import { decodeShort, LONGEST_SHORT, SHORTEST_VIEW, shortText } from "./short-text.js";
import { unrepresentable } from "./unrepresentable.js";

/**
 * ASCII values are slices of a window of text that is decoded once. In V8 a slice keeps its whole
 * window alive, so the window is small: a value that the user keeps holds on to no more than this.
 */
const WINDOW_BYTES = 4096;

export function readStrings(column: ColumnData): (string | null)[] {
  const offsets = offsetsOf(column);
  const data = bufferOf(column.buffers[2]);
  const finder = isAscii(data) ? undefined : new NonAsciiFinder(data);
  const values = new Array<string | null>(column.length);
  let asciiEnd = finder ? finder.next(0) : data.length;
  const isSound = !finder || isUtf8(data);
  let window = "";
  let windowStart = 0;

  for (let row = 0; row < values.length; row++) {
    if (!isValid(column, row)) {
      values[row] = null;
      continue;
    }
    const start = offsets[row];
    const end = offsets[row + 1];
    if (end > asciiEnd || end - start > WINDOW_BYTES) {
      const isShort =
        end - start <= LONGEST_SHORT && isSound && isBetweenCharacters(data, start, end);
      values[row] = isShort ? decodeShort(data, start, end) : decodeUtf8(data, start, end);
      if (finder && end > asciiEnd) asciiEnd = finder.next(end);
      continue;
    }
    if (end - start >= SHORTEST_VIEW && end - start <= LONGEST_SHORT) {
      values[row] = shortText(data, start, end - start);
      continue;
    }
    if (end > windowStart + window.length) {
      window = data.toString("latin1", start, start + WINDOW_BYTES);
      windowStart = start;
    }
    values[row] = window.slice(start - windowStart, end - windowStart);
  }
  return values;
}

/** A part of sound UTF-8 is sound too, unless it is cut just before a continuation byte. */
function isBetweenCharacters(data: Buffer, start: number, end: number): boolean {
  return data[start] >> 6 !== 2 && (end === data.length || data[end] >> 6 !== 2);
}

/** Keeps a leading byte order mark. What is not UTF-8 is refused, unless a setting allows it. */
export function decodeUtf8(data: Buffer, start: number, end: number): string {
  if (end - start > constants.MAX_STRING_LENGTH) {
    throw unrepresentable(
      `a string of ${end - start} bytes, and Node's limit is ${constants.MAX_STRING_LENGTH}`,
      "Cast the column to binary.",
    );
  }
  const text = data.toString(undefined, start, end);
  const isExact = !text.includes("\ufffd") || isUtf8(data.subarray(start, end));
  return isExact ? text : acceptReplaced(text);
}
