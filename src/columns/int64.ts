// 64-bit integers as pairs of 32-bit words, low word first, which costs far less than BigInt.

const WORD = 2 ** 32;
export const MICROS_PER_SECOND = 1_000_000;

/** Exact if the result is a safe integer. */
export function getInt64(words: Int32Array, index: number): number {
  return words[2 * index + 1] * WORD + (words[2 * index] >>> 0);
}

export function setInt64(words: Int32Array, index: number, safeInteger: number): void {
  words[2 * index] = safeInteger;
  words[2 * index + 1] = Math.floor(safeInteger / WORD);
}

export function fitsInt64(value: bigint): boolean {
  return BigInt.asIntN(64, value) === value;
}

/** Splits a count of microseconds exactly: the seconds are rounded down, the rest is never negative. */
export function getMicros(words: Int32Array, index: number): { seconds: number; micros: number } {
  const high = words[2 * index + 1];
  const highSeconds = Math.floor(high / MICROS_PER_SECOND);
  const rest = (high - highSeconds * MICROS_PER_SECOND) * WORD + (words[2 * index] >>> 0);
  const lowSeconds = Math.floor(rest / MICROS_PER_SECOND);
  return {
    seconds: highSeconds * WORD + lowSeconds,
    micros: (rest - lowSeconds * MICROS_PER_SECOND) | 0,
  };
}

/** The reverse of `getMicros`. Gives false if the count does not fit in 64 bits. */
export function setMicros(
  words: Int32Array,
  index: number,
  seconds: number,
  micros: number,
): boolean {
  const highSeconds = Math.floor(seconds / WORD);
  const rest = (seconds - highSeconds * WORD) * MICROS_PER_SECOND + micros;
  const high = highSeconds * MICROS_PER_SECOND + Math.floor(rest / WORD);
  words[2 * index] = rest;
  words[2 * index + 1] = high;
  return (high | 0) === high;
}
