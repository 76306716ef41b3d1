import fc from "fast-check";
import { Timestamp } from "../../src/types/timestamp.js";
import { arbitraryType } from "../types/arbitrary-type.js";
import { comparable } from "./comparable.js";

const integer = (bits) => fc.integer({ min: -(2 ** (bits - 1)), max: 2 ** (bits - 1) - 1 });
const within = (limit) => fc.bigInt({ min: -limit, max: limit });
const text = fc.oneof(fc.string({ maxLength: 30 }), fc.string({ unit: "binary", maxLength: 8 }));
const bytes = fc.uint8Array({ maxLength: 9 });
const timestamp = fc
  .oneof(within(2_000_000_000_000_000n), within(8_640_000_000_000_000_000n))
  .map(Timestamp.fromEpochMicros);
const trimFraction = (iso) => iso.replace(/\.?0*$/, "");

const variant = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(fc.boolean(), fc.double(), fc.maxSafeInteger(), integer(16), text, bytes, timestamp),
    integer(32).map((cents) => cents / 100),
    fc.bigInt({ min: 2n ** 53n, max: 10n ** 38n - 1n }),
    fc.string({ minLength: 60, maxLength: 70 }),
    fc.array(fc.option(tie("value")), { maxLength: 3 }),
    fc.array(fc.tuple(text, fc.option(tie("value"))), { maxLength: 3 }).map(Object.fromEntries),
  ),
})).value;

/** Values of a type in the form that they arrive in. Dates are written by Date, not by our code. */
export function arbitraryValue(type, nullable = true) {
  return nullable ? fc.option(present(type), { freq: 6 }) : present(type);
}

/** A random type with a column of its values. */
export function arbitraryColumn(types = arbitraryType()) {
  return types.chain((type) =>
    fc
      .array(arbitraryValue(type), { maxLength: 20, size: "max" })
      .map((values) => ({ type, values })),
  );
}

function present(type) {
  switch (type.kind) {
    case "void":
      return fc.constant(null);
    case "boolean":
      return fc.boolean();
    case "tinyint":
      return integer(8);
    case "smallint":
      return integer(16);
    case "int":
    case "year_month_interval":
      return integer(32);
    case "bigint":
    case "day_time_interval":
      return fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n });
    case "float":
      return fc.float();
    case "double":
      return fc.double();
    case "decimal":
      return decimal(type);
    case "string":
    case "varchar":
      return text;
    case "binary":
      return bytes;
    case "date":
      return fc
        .oneof(integer(17), integer(27))
        .map((day) => new Date(day * 86_400_000).toISOString().split("T")[0]);
    case "timestamp":
      return timestamp;
    case "timestamp_ntz":
      return timestamp.map((time) => {
        const micros = String(((time.epochMicros % 1000n) + 1000n) % 1000n).padStart(3, "0");
        return trimFraction(time.toISOString().replace("Z", micros));
      });
    case "time":
      return fc.tuple(fc.nat(86_399), fc.nat(10 ** type.precision - 1)).map(([second, part]) => {
        const clock = new Date(second * 1000).toISOString().slice(11, 19);
        return trimFraction(`${clock}.${String(part).padStart(type.precision, "0")}`);
      });
    case "calendar_interval":
      return fc
        .tuple(integer(32), integer(32), within(2n ** 63n / 1000n))
        .map(([months, days, microseconds]) => ({ months, days, microseconds }));
    case "variant":
      return variant;
    case "array":
      return fc.array(arbitraryValue(type.element), { maxLength: 3 });
    case "map":
      return fc
        .uniqueArray(fc.tuple(present(type.key), arbitraryValue(type.value)), {
          maxLength: 3,
          selector: ([key]) => String(comparable(key)),
        })
        .map((entries) => new Map(entries));
    case "struct":
      return fc
        .tuple(...type.fields.map((field) => arbitraryValue(field.type, field.nullable)))
        .map((values) => Object.fromEntries(type.fields.map(({ name }, at) => [name, values[at]])));
  }
}

function decimal({ precision, scale }) {
  const largest = 10n ** BigInt(precision) - 1n;
  const unit = 10n ** BigInt(scale);
  return fc.oneof(within(largest), within(largest % 2n ** 54n)).map((unscaled) => {
    const size = unscaled < 0n ? -unscaled : unscaled;
    const fraction = scale === 0 ? "" : `.${String(unit + (size % unit)).slice(1)}`;
    return `${unscaled < 0n ? "-" : ""}${size / unit}${fraction}`;
  });
}
