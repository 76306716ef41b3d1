import { aggregateUdf, groupUdf, tableUdf, udf } from "spark-node";

export const greet = udf((name: string) => `hello ${name}`, "string");

export const longest = aggregateUdf(
  { init: () => "", add: (best, word: string) => (word.length > best.length ? word : best) },
  "string",
);

export const words = tableUdf(function* (text: string) {
  for (const word of text.split(" ")) yield { word };
}, "word string");

export const summarise = groupUdf(
  (key, rows) => [{ team: key.team, members: rows.length }],
  "team string, members int",
);
