/** What one task added to one accumulator. Spark carries it to the driver unread. */
export interface AccumulatorUpdate {
  readonly id: number;
  readonly amount: number;
}

export function encodeAccumulatorUpdate({ id, amount }: AccumulatorUpdate): Buffer {
  const bytes = Buffer.alloc(12);
  bytes.writeUInt32BE(id, 0);
  bytes.writeDoubleBE(amount, 4);
  return bytes;
}

export function decodeAccumulatorUpdate(bytes: Buffer): AccumulatorUpdate {
  return { id: bytes.readUInt32BE(0), amount: bytes.readDoubleBE(4) };
}
