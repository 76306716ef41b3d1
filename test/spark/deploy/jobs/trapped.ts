import { cogroupUdf, udf } from "spark-node";

export const caseless = udf(() => ["a"], "array<string collate utf8_lcase>");

export const widths = cogroupUdf(
  (_key, ...sides) => [{ widths: sides.map(([row]) => Object.keys(row).length), unused: 0 }],
  "widths array<int>, unused int",
);
