// A key's state crosses as a Python pickle of a row of `storedSchema`: some bytes, and None.
import { protocolError } from "./limits.js";

const Op = {
  Protocol: 0x80,
  Global: 0x63,
  Text: 0x58,
  Bytes: 0x42,
  ShortBytes: 0x43,
  None: 0x4e,
  Pair: 0x86,
  Stop: 0x2e,
} as const;

/** The other opcodes that Spark writes, with the size of each one's operand. */
const OPERAND_BYTES: Readonly<Record<number, number | undefined>> = {
  [Op.Protocol]: 1,
  [Op.None]: 0,
  [Op.Pair]: 0,
  0x28: 0, // MARK
  0x52: 0, // REDUCE
  0x68: 1, // BINGET
  0x71: 1, // BINPUT
  0x74: 0, // TUPLE
  0x85: 0, // TUPLE1
};

export function pickleState(value: Uint8Array): Buffer {
  const pickle = Buffer.allocUnsafe(value.length + 10);
  pickle.set([Op.Protocol, 3, Op.Bytes]);
  pickle.writeUInt32LE(value.length, 3);
  pickle.set(value, 7);
  pickle.set([Op.None, Op.Pair, Op.Stop], value.length + 7);
  return pickle;
}

/** Spark writes the bytes as they are, or as `bytearray(text, "latin-1")`. */
export function unpickleState(pickle: Buffer): Buffer {
  let at = 0;
  const take = (count: number): Buffer => {
    if (count < 0 || at + count > pickle.length) throw protocolError("a key's state is cut short");
    return pickle.subarray(at, (at += count));
  };
  const takeLine = (): string => take(pickle.indexOf("\n", at) + 1 - at).toString("latin1");
  let isByteArray = false;
  for (let [op] = take(1); op !== Op.Stop; [op] = take(1)) {
    if (op === Op.Bytes) return take(take(4).readUInt32LE());
    if (op === Op.ShortBytes) return take(take(1)[0]);
    if (op === Op.Global) {
      takeLine();
      isByteArray = takeLine() === "bytearray\n";
    } else if (op === Op.Text) {
      const text = take(take(4).readUInt32LE());
      if (isByteArray) return Buffer.from(text.toString(), "latin1");
    } else {
      const size = OPERAND_BYTES[op];
      if (size === undefined) throw protocolError(`a key's state has the pickle opcode ${op}`);
      take(size);
    }
  }
  throw protocolError("a key's state holds no bytes");
}
