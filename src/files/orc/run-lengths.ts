// ORC's run-length encodings. Each function gives one that returns a stream's next value.
import { unzigzag, type ByteReader } from "./byte-reader.js";

type Sign = (stored: bigint) => bigint;

const MIN_REPEAT = 3;
/** The bit width that each five-bit code stands for. */
const WIDTHS = [...Array.from({ length: 24 }, (_, at) => at + 1), 26, 28, 30, 32, 40, 48, 56, 64];

export function byteRuns(reader: ByteReader): () => number {
  return oneAtATime(() => {
    const header = reader.byte();
    if (header >= 0x80) return reader.take(0x100 - header);
    return new Uint8Array(header + MIN_REPEAT).fill(reader.byte());
  });
}

export function bitRuns(reader: ByteReader): () => boolean {
  const nextByte = byteRuns(reader);
  let [byte, mask] = [0, 0];
  return () => {
    mask >>= 1;
    if (mask === 0) [byte, mask] = [nextByte(), 0x80];
    return (byte & mask) !== 0;
  };
}

export function integerRuns(reader: ByteReader, version: 1 | 2, isSigned: boolean): () => bigint {
  const sign: Sign = isSigned ? unzigzag : (stored) => stored;
  const next = oneAtATime(() => (version === 1 ? firstVersion : secondVersion)(reader, sign));
  // The writer's sums wrap around, as Java's longs do.
  return () => BigInt.asIntN(64, next());
}

function oneAtATime<Value>(nextRun: () => ArrayLike<Value>): () => Value {
  let run: ArrayLike<Value> = [];
  let at = 0;
  return () => {
    if (at === run.length) [run, at] = [nextRun(), 0];
    return run[at++];
  };
}

function firstVersion(reader: ByteReader, sign: Sign): bigint[] {
  const header = reader.byte();
  if (header >= 0x80) return Array.from({ length: 0x100 - header }, () => sign(reader.varint()));
  const step = BigInt(reader.take(1).readInt8());
  return steps(sign(reader.varint()), step, header + MIN_REPEAT);
}

/** The header's top two bits choose a short repeat, direct values, a patched base or deltas. */
function secondVersion(reader: ByteReader, sign: Sign): bigint[] {
  const header = reader.byte();
  if (header >> 6 === 0) {
    const [value] = unpack(reader, 1, 8 * ((header >> 3) + 1));
    return steps(sign(value), 0n, (header & 7) + MIN_REPEAT);
  }
  const code = (header >> 1) & 0x1f;
  const count = (((header & 1) << 8) | reader.byte()) + 1;
  if (header >> 6 === 1) return unpack(reader, count, WIDTHS[code]).map(sign);
  if (header >> 6 === 2) return patchedBase(reader, count, WIDTHS[code]);

  const first = sign(reader.varint());
  const step = unzigzag(reader.varint());
  if (code === 0) return steps(first, step, count);
  const values = [first, first + step];
  for (const size of unpack(reader, count - 2, WIDTHS[code])) {
    values.push(values[values.length - 1] + (step < 0n ? -size : size));
  }
  return values;
}

/** Offsets from a base, and then the high bits of the few that are too wide. */
function patchedBase(reader: ByteReader, count: number, width: number): bigint[] {
  const [third, fourth] = reader.take(2);
  const baseWidth = 8 * ((third >> 5) + 1);
  const patchWidth = WIDTHS[third & 0x1f];
  const entryWidth = WIDTHS.find((bits) => bits >= patchWidth + (fourth >> 5) + 1) ?? 64;
  // The base is a sign bit and a magnitude.
  const [stored] = unpack(reader, 1, baseWidth);
  const magnitude = BigInt.asUintN(baseWidth - 1, stored);
  const base = stored === magnitude ? magnitude : -magnitude;
  const offsets = unpack(reader, count, width);
  let at = 0;
  for (const entry of unpack(reader, fourth & 0x1f, entryWidth)) {
    at += Number(entry >> BigInt(patchWidth));
    offsets[at] |= BigInt.asUintN(patchWidth, entry) << BigInt(width);
  }
  return offsets.map((offset) => base + offset);
}

function steps(first: bigint, step: bigint, count: number): bigint[] {
  return Array.from({ length: count }, (_, at) => first + BigInt(at) * step);
}

/** Values of `width` bits, the highest bit first, padded to a whole byte at the end. */
function unpack(reader: ByteReader, count: number, width: number): bigint[] {
  let [held, bits] = [0n, 0];
  return Array.from({ length: count }, () => {
    for (; bits < width; bits += 8) held = (held << 8n) | BigInt(reader.byte());
    bits -= width;
    const value = held >> BigInt(bits);
    held = BigInt.asUintN(bits, held);
    return value;
  });
}
