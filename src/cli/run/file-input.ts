import type { Batch } from "../../columns/batch.js";
import { NO_BYTES } from "../../columns/bytes.js";
import type { FunctionKind } from "../../protocol/command.js";
import type { StructField } from "../../types/data-type.js";
import type { TaskInput } from "../../worker/task.js";
import type { GroupKeys } from "../output/result-printer.js";
import { columnsOf, groupRows, type Group, type Side } from "./group-rows.js";

/** Files' rows, in the shape that Spark gives each kind of function. */
export class FileInput implements TaskInput {
  fields: readonly StructField[] = [];
  /** What was wrong with a file. The worker would put it down to the function. */
  failure: unknown;

  readonly #groups: AsyncIterator<Group> | Iterator<Group>;
  #group: Group | undefined;
  #side = 0;

  constructor(
    private readonly kind: FunctionKind,
    private readonly sides: readonly Side[],
  ) {
    const [{ table, keys, values }] = sides;
    if (keys.length > 0) {
      this.#groups = groupRows(sides);
    } else {
      this.#group = { key: [], streams: [table.batches(values)] };
      this.#groups = [this.#group].values();
    }
  }

  /** As Spark numbers a call's arguments. */
  get offsets(): number[] {
    if (this.kind === "partition") return [0];
    return this.sides.flatMap((side) => {
      const all = [...columnsOf(side).keys()];
      const keyCount = side.keys.length;
      const hasKeys = this.kind === "group" || this.kind === "cogroup";
      return hasKeys ? [all.length + 1, keyCount, ...all] : all.slice(keyCount);
    });
  }

  get keys(): GroupKeys | undefined {
    if (this.kind !== "aggregate") return undefined;
    return { fields: this.sides[0].keys, current: () => this.#group?.key ?? [] };
  }

  async nextGroup(): Promise<boolean> {
    this.#group = await this.#next(this.#groups);
    this.#side = 0;
    return this.#group !== undefined;
  }

  async nextBatch(): Promise<Batch | undefined> {
    const stream = this.#group?.streams.at(this.#side);
    if (!stream) return undefined;
    this.fields = columnsOf(this.sides[this.#side]);
    let batch: Batch | undefined;
    do batch = await this.#next(stream);
    while (batch?.rowCount === 0);
    if (!batch) this.#side++;
    return batch && this.kind === "partition" ? asStruct(this.fields, batch) : batch;
  }

  async #next<Item>(items: Iterator<Item> | AsyncIterator<Item>): Promise<Item | undefined> {
    try {
      return (await items.next()).value as Item | undefined;
    } catch (error) {
      this.failure = error;
      throw error;
    }
  }
}

/** Spark wraps a partition's columns in one struct column. */
function asStruct(fields: readonly StructField[], { rowCount, columns: children }: Batch): Batch {
  const type = { kind: "struct", fields } as const;
  const struct = {
    type,
    length: rowCount,
    nullCount: 0,
    buffers: [NO_BYTES],
    children,
    large: false,
  };
  return { rowCount, columns: [struct] };
}
