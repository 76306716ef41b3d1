import { readSync, writeSync } from "node:fs";

/** Where the worker's output stands, which decides whether anyone else can add to it. */
export const WireState = {
  Idle: 0,
  BeforeResults: 1,
  BetweenBatches: 2,
  /** Part of a message may be out, or the task's ending is. Nothing can follow. */
  Closed: 3,
} as const;
export type WireState = (typeof WireState)[keyof typeof WireState];

export interface WorkerStatus {
  wire: WireState;
  /** Goes up with every change, so two equal readings mean no progress between them. */
  serial: number;
  /** Arrow bytes read for the current group or batch, once they are many. */
  inputBytes: number;
  functionName: string;
  /** The call that a row function is at, if that is being watched. */
  row: string;
  /** Whether the worker has ended itself, to stop a call that had passed its timeout. */
  isPastTimeout: boolean;
}

/** The `row` of a worker that is watched, and has not been seen in a call. */
export const ROW_TO_COME = " ";

const NAME_AT = 16;
const ROW_AT = 512;
const SIZE = 1536;

/**
 * What a worker is doing, in a file that its daemon also has open. A worker that runs out of heap
 * or is killed cannot tell Spark why, so the daemon reads this and speaks for it. Unlike a message,
 * a write here wakes nobody.
 */
export class StatusFile {
  readonly #fd: number;
  readonly #bytes = Buffer.alloc(SIZE);
  readonly #status: WorkerStatus = {
    wire: 0,
    serial: 0,
    inputBytes: 0,
    functionName: "",
    row: "",
    isPastTimeout: false,
  };

  constructor(fd: number) {
    this.#fd = fd;
  }

  set<Key extends keyof WorkerStatus>(key: Key, value: WorkerStatus[Key]): void {
    const status = this.#status;
    if (status[key] === value) return;
    status[key] = value;
    const bytes = this.#bytes;
    bytes.writeUInt8(status.wire, 0);
    // Moving from row to row is no sign that Spark still wants them.
    if (key !== "row") bytes.writeUInt32LE(++status.serial >>> 0, 4);
    bytes.writeDoubleLE(status.inputBytes, 8);
    if (key === "functionName")
      bytes.writeUInt16LE(bytes.write(status.functionName, NAME_AT, ROW_AT - NAME_AT), 2);
    if (key === "row") bytes.writeUInt16LE(bytes.write(status.row, ROW_AT + 2), ROW_AT);
    bytes.writeUInt8(Number(status.isPastTimeout), 1);
    writeSync(this.#fd, bytes, 0, SIZE, 0);
  }

  read(): WorkerStatus {
    const bytes = this.#bytes;
    readSync(this.#fd, bytes, 0, SIZE, 0);
    return {
      wire: bytes.readUInt8(0) as WireState,
      serial: bytes.readUInt32LE(4),
      inputBytes: bytes.readDoubleLE(8),
      functionName: bytes.toString("utf8", NAME_AT, NAME_AT + bytes.readUInt16LE(2)),
      row: bytes.toString("utf8", ROW_AT + 2, ROW_AT + 2 + bytes.readUInt16LE(ROW_AT)),
      isPastTimeout: bytes.readUInt8(1) === 1,
    };
  }
}
