import { NonAsciiFinder } from "../non-ascii.js";

export const LONE_SURROGATE =
  "It has half of a surrogate pair, which UTF-8 cannot hold: cut text between characters, " +
  "or mend it with toWellFormed().";

const MAX_CHARACTER_BYTES = 4;
const REPLACEMENT_FIRST_BYTE = 0xef;

export function hasLoneSurrogate(text: string): boolean {
  return /\p{Surrogate}/u.test(text);
}

/**
 * Encodes many values in one write, and turns `offsets` from positions in their joined `text` into
 * positions in the bytes. Gives undefined if a value has a lone surrogate.
 */
export function encodeJoined(text: string, offsets: Int32Array): Uint8Array | undefined {
  const bytes = encode(text);
  return bytes.length === text.length || toByteOffsets(text, bytes, offsets) ? bytes : undefined;
}

/** Measuring costs about as much as writing, so first try a size that suits mostly ASCII text. */
function encode(text: string): Uint8Array {
  const guess = Buffer.allocUnsafe(text.length + (text.length >> 2) + 2 * MAX_CHARACTER_BYTES);
  const size = guess.write(text);
  if (size > guess.length - MAX_CHARACTER_BYTES) return Buffer.from(text);
  return new Uint8Array(guess.buffer, guess.byteOffset, size);
}

/** Visits only the characters that are not ASCII: each moves all later offsets on. */
function toByteOffsets(text: string, bytes: Uint8Array, offsets: Int32Array): boolean {
  const finder = new NonAsciiFinder(bytes);
  let surplus = 0;
  let next = 0;
  for (let position = finder.next(0); position < bytes.length;) {
    const index = position - surplus;
    while (offsets[next] <= index) offsets[next++] += surplus;
    const first = bytes[position];
    const size = first < 0xe0 ? 2 : first < 0xf0 ? 3 : 4;
    // Two halves, at the end of one value and the start of the next, have joined into a pair.
    if (size === 4 && offsets[next] === index + 1) return false;
    // A lone half is written as U+FFFD.
    if (first === REPLACEMENT_FIRST_BYTE && text.charCodeAt(index) < 0xe000) return false;
    surplus += size === 2 ? 1 : 2;
    position = finder.next(position + size);
  }
  while (next < offsets.length) offsets[next++] += surplus;
  return true;
}
