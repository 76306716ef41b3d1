import { seeTrap } from "../../protocol/traps.js";

interface Misplacement {
  /** Spark's words, in which a function of ours is a Python one. */
  readonly pattern: RegExp;
  readonly explain: (found: string) => string;
}

const MISPLACEMENTS: readonly Misplacement[] = [
  {
    // Spark 3.5 notices only in a task, when nothing can evaluate the call.
    pattern:
      /Lambda function with Python UDF "([^("]*)|Cannot evaluate expression: ([^(]*)\(.*\blambda .*\)#\d+/,
    explain: (name) =>
      `${name} is called in the lambda of a built-in such as transform or filter, where Spark ` +
      "cannot run a function. Give it the whole array or map, and loop in JavaScript, or explode " +
      `the column first. ${seeTrap("in-a-lambda")}`,
  },
  {
    pattern: /Python UDF in the ON clause of a (.*?) JOIN/,
    explain: (join) =>
      `A function in the condition of a ${join.toLowerCase()} join takes columns of both sides, ` +
      "which Spark allows only in an inner or cross join. Compute a key on each side with " +
      "withColumn, and join on that. Or find the pairs with an inner join, and join them back. " +
      seeTrap("in-a-joins-condition"),
  },
  {
    pattern: /(Streaming aggregation doesn't support group aggregate pandas UDF)/,
    explain: () =>
      "Spark cannot run an aggregateUdf in a stream's aggregation. Gather the values with " +
      `collect_list, and call a udf on that. ${seeTrap("an-aggregate-in-a-stream")}`,
  },
  {
    pattern: /Invalid schema from (.*): expected .*VectorUDT/,
    explain: () =>
      "Before Spark 4.1, a vector result needs spark-node's operator, which runs no table function. " +
      "Declare array<double>, and convert that with a udf that returns vector and the operator on. " +
      seeTrap("a-vector-result-before-spark-41"),
  },
  {
    pattern: /Invalid schema from (.*): expected .*StringType\(\w+\).*, got /,
    explain: () =>
      "Spark 4.0.0 cannot take a collation in this function's result type. Declare string, and " +
      `apply collate to the result, or use a later patch. ${seeTrap("a-collated-result-on-spark-400")}`,
  },
  {
    pattern: /^\[INVALID_SQL_ARG\] (.*? is invalid)/,
    explain: (problem) =>
      `${problem}. Spark cannot bind an array, map or struct that mixes types or nulls with other ` +
      "values, and Spark 3.5 none at all. Pass JSON text, as in from_json(?, 'array<double>'). " +
      seeTrap("an-array-map-or-struct-as-a-parameter"),
  },
  {
    pattern: /^(\[UNBOUND_SQL_PARAMETER\].*)$/s,
    explain: (message) =>
      `${message}\nSpark 4.0 also says this of an array, map or struct that mixes types or nulls ` +
      "with other values. Pass that as JSON text, as in from_json(?, 'array<double>'). " +
      seeTrap("an-array-map-or-struct-as-a-parameter"),
  },
  {
    pattern: /^(.*\bapplyInPandasWithState.*)$/s,
    explain: (message) => message.replaceAll("applyInPandasWithState", "statefulUdf"),
  },
];

/** Our words for Spark's refusal of a function where it stands, if that is what `message` is. */
export function explainMisplacement(message: string): string | undefined {
  for (const { pattern, explain } of MISPLACEMENTS) {
    const match = pattern.exec(message);
    if (match) return explain(match[1] ?? match[2]);
  }
  return undefined;
}
