// Random values of random nested types through an identity function, with Spark as the judge.
import fc from "fast-check";
import { udf } from "spark-node";
import { formatType } from "../../../src/types/format-ddl.js";
import { arbitraryValue } from "../../columns/arbitrary-value.js";
import { sparkEquals, TIME_TYPE, withSettings } from "../../columns/spark-support.js";
import { same } from "../../columns/support.js";
import { isAtLeast } from "../../support/spark.js";
import { arbitraryType, COMMON_PRIMITIVES } from "../../types/arbitrary-type.js";

const seed = Number(process.env.SEED ?? 1);
const TYPES = 40;
const ROWS = 50;

const primitives = [
  ...COMMON_PRIMITIVES,
  "void",
  ...(isAtLeast("4.0") ? ["interval", "variant"] : []),
  ...(isAtLeast("4.1") ? ["time"] : []),
];

export default async (t, spark) => {
  const types = fc.sample(arbitraryType(primitives), { seed, numRuns: TYPES });
  const ddls = types.map(formatType);
  const columns = types.map((type) => fc.sample(arbitraryValue(type), { seed, numRuns: ROWS }));
  const rows = Array.from({ length: ROWS }, (_, row) =>
    Object.fromEntries(columns.map((values, at) => [`in${at}`, values[row]])),
  );

  const settings = { ...TIME_TYPE, "spark.sql.codegen.wholeStage": "false" };
  const results = await withSettings(spark, settings, () => {
    // Not deterministic, so that Spark calls each once, however often its result is used.
    const identity = (ddl) => udf((value) => value, ddl, { deterministic: false });
    const verdicts = ddls.map((ddl, at) => sparkEquals(ddl, `in${at}`, `out${at}`));
    return spark
      .createDataFrame(rows, ddls.map((ddl, at) => `in${at} ${ddl}`).join())
      .coalesce(1)
      .select("*", ...ddls.map((ddl, at) => identity(ddl)(`in${at}`).as(`out${at}`)))
      .selectExpr(`array(${verdicts}) as verdicts`, ...ddls.map((_, at) => `out${at}`))
      .collect();
  });

  for (const [at, ddl] of ddls.entries()) {
    t.strictSame(
      results.map(({ verdicts }) => verdicts[at]),
      Array(ROWS).fill(true),
      `Spark finds ${ddl} unchanged`,
    );
    same(
      t,
      results.map((row) => row[`out${at}`]),
      columns[at],
      "and so does the driver",
    );
  }
};
