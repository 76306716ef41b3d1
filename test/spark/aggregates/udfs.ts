// Functions for a TypeScript job, a .zip and a .jar alike.
import Decimal from "decimal.js";
import { aggregateUdf, udf } from "spark-node";

const counter = { init: () => 0, add: (n, ...values) => n + (values.includes(null) ? 0 : 1) };

export const whole = aggregateUdf(counter, "bigint");
export const merged = aggregateUdf({ ...counter, merge: (a, b) => a + b }, "bigint");

class Ledger {
  amounts = new Map();
  add(key, amount) {
    this.amounts.set(key, (this.amounts.get(key) ?? new Decimal(0)).plus(amount));
    return this;
  }
}

/** Its state has instances of a class of its own and of a package's, which `init` does not show. */
export const exactSum = aggregateUdf(
  {
    init: () => null,
    add: (ledger, amount) => (ledger ?? new Ledger()).add(amount % 2, amount),
    merge(a, b) {
      for (const [key, amount] of b?.amounts ?? []) a = (a ?? new Ledger()).add(key, amount);
      return a;
    },
    finish: (ledger) => ledger && Decimal.sum(...ledger.amounts.values()),
  },
  "decimal(20,0)",
  { skipNulls: true },
);

export const features = udf((x, y) => Float64Array.of(x, y), "vector");
export const sparse = udf((x) => ({ type: 0, size: 3, indices: [1], values: [x] }), "vector");
export const valuesOf = udf((vector) => vector.values, "array<double>");

export const xOf = udf(({ wkb }) => Buffer.from(wkb).readDoubleLE(5), "double");
export const pointAt = udf((x) => {
  const wkb = Buffer.from(`0101000000${"00".repeat(16)}`, "hex");
  wkb.writeDoubleLE(x, 5);
  return { srid: 4326, wkb };
}, "geography(4326)");
