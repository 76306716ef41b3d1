import { toTime, toTimestamp } from "../../columns/arrow/arrow-leaves.js";
import { formatDecimal } from "../../columns/read/decimals.js";
import { formatDate } from "../../columns/read/iso-text.js";
import { Misfit } from "../../columns/value-mismatch.js";
import type { DataType } from "../../types/data-type.js";
import { parseType } from "../../types/parse-ddl.js";
import { unsupportedType } from "../../types/unsupported-type.js";
import { rebaseDay } from "../rebase.js";
import { unzigzag } from "./byte-reader.js";
import { Stream, type OrcType, type Stripe } from "./orc-file.js";
import { timestampDecoder } from "./orc-timestamp.js";
import { bitRuns, byteRuns, integerRuns } from "./run-lengths.js";

export interface OrcColumn {
  readonly type: DataType;
  /** Gives a function that returns the stripe's next value. */
  readonly open: (stripe: Stripe) => () => unknown;
}

export const Kind = {
  boolean: 0,
  byte: 1,
  short: 2,
  int: 3,
  long: 4,
  float: 5,
  double: 6,
  string: 7,
  binary: 8,
  timestamp: 9,
  list: 10,
  map: 11,
  struct: 12,
  union: 13,
  decimal: 14,
  date: 15,
  varchar: 16,
  char: 17,
  instant: 18,
};

export function orcLeaf(node: OrcType, name: string, isHybrid: boolean): OrcColumn {
  const data = (stripe: Stripe): ReturnType<Stripe["stream"]> =>
    stripe.stream(node.id, Stream.data);
  const column = <Stored>(
    type: DataType,
    open: (stripe: Stripe) => () => Stored,
    convert: (stored: Stored) => unknown,
  ): OrcColumn => ({
    type,
    open(stripe) {
      const next = open(stripe);
      return () => convert(next());
    },
  });
  const integers = (stripe: Stripe): (() => bigint) => integersOf(stripe, node, Stream.data, true);
  const fixed = (size: number) => (stripe: Stripe) => {
    const reader = data(stripe);
    return () => reader.take(size);
  };

  switch (node.kind) {
    case Kind.boolean:
      return { type: { kind: "boolean" }, open: (stripe) => bitRuns(data(stripe)) };
    case Kind.byte:
      return column(
        { kind: "tinyint" },
        (stripe) => byteRuns(data(stripe)),
        (byte) => (byte << 24) >> 24,
      );
    case Kind.short:
      return column({ kind: "smallint" }, integers, Number);
    case Kind.int:
    case Kind.long: {
      const type = parseType(node.sparkType ?? (node.kind === Kind.int ? "int" : "bigint"));
      return column(type, integers, integerConverter(type, name));
    }
    case Kind.float:
      return column({ kind: "float" }, fixed(4), (bytes) => bytes.readFloatLE());
    case Kind.double:
      return column({ kind: "double" }, fixed(8), (bytes) => bytes.readDoubleLE());
    case Kind.string:
    case Kind.varchar:
    case Kind.char:
      return column({ kind: "string" }, (stripe) => sized(stripe, node), String);
    case Kind.binary:
      return { type: { kind: "binary" }, open: (stripe) => sized(stripe, node) };
    case Kind.date:
      return column({ kind: "date" }, integers, (day) =>
        formatDate(isHybrid ? rebaseDay(Number(day)) : Number(day)),
      );
    case Kind.decimal:
      return {
        // Hive 0.11 wrote no precision, and Spark takes this one for it.
        type: {
          kind: "decimal",
          precision: node.precision || 38,
          scale: node.precision ? (node.scale ?? 0) : 18,
        },
        open(stripe) {
          const [digits, scale] = [data(stripe), integersOf(stripe, node, Stream.secondary, true)];
          return () => decimalText(unzigzag(digits.varint()), Number(scale()));
        },
      };
    case Kind.timestamp:
    case Kind.instant:
      if (node.sparkType && node.sparkType !== "timestamp")
        throw unsupportedType(node.sparkType, name);
      return column(
        { kind: "timestamp" },
        (stripe) => {
          const decode = timestampDecoder(
            node.kind === Kind.instant ? "UTC" : stripe.zone,
            isHybrid,
          );
          const [seconds, nanos] = [
            integers(stripe),
            integersOf(stripe, node, Stream.secondary, false),
          ];
          return () => decode(seconds(), nanos());
        },
        (nanos) => (nanos instanceof Misfit ? nanos : toTimestamp(nanos, false)),
      );
    default:
      throw unsupportedType(
        node.kind === Kind.union ? "ORC union" : `ORC number ${node.kind}`,
        name,
      );
  }
}

/** Encodings 0 and 1 have the first version of runs, and 2 and 3 the second. */
export function integersOf(
  stripe: Stripe,
  { id }: OrcType,
  stream: number,
  isSigned: boolean,
): () => bigint {
  return integerRuns(stripe.stream(id, stream), stripe.encoding(id).kind < 2 ? 1 : 2, isSigned);
}

function integerConverter(type: DataType, name: string): (stored: bigint) => unknown {
  switch (type.kind) {
    case "int":
    case "year_month_interval":
      return Number;
    case "bigint":
    case "day_time_interval":
      return (stored) => stored;
    case "timestamp_ntz":
      return (micros) => toTimestamp(micros * 1000n, true);
    case "time":
      return toTime;
    default:
      throw unsupportedType(`${type.kind} in an ORC integer`, name);
  }
}

/** Strings and binaries. The odd encodings keep each once, in a dictionary. */
function sized(stripe: Stripe, node: OrcType): () => Buffer {
  const { kind, dictionarySize } = stripe.encoding(node.id);
  const hasDictionary = kind % 2 === 1;
  const bytes = stripe.stream(node.id, hasDictionary ? Stream.dictionary : Stream.data);
  const nextLength = integersOf(stripe, node, Stream.length, false);
  const next = (): Buffer => bytes.take(Number(nextLength()));
  if (!hasDictionary) return next;
  const dictionary = Array.from({ length: dictionarySize }, next);
  const nextIndex = integersOf(stripe, node, Stream.data, false);
  return () => {
    const entry = dictionary[Number(nextIndex())];
    if (!entry) throw new Error("An index lies outside its dictionary");
    return entry;
  };
}

/** Each value has a scale of its own. */
function decimalText(unscaled: bigint, scale: number): string {
  return scale < 0 ? `${unscaled}e${-scale}` : formatDecimal(unscaled, scale);
}
