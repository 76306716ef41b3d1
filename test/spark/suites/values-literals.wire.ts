// Each type one way at a time, against Spark's own literals and casts.
import { inspect } from "node:util";
import { expr, udf } from "spark-node";
import { comparable } from "../../columns/comparable.js";
import { LITERALS } from "../../columns/spark-literals.js";
import { sparkEquals, TIME_TYPE, withSettings } from "../../columns/spark-support.js";
import { isAtLeast } from "../../support/spark.js";

/** More than any type has values, so that each ends in a null. */
const ROWS = 7;

const show = (value) => inspect(comparable(value), { depth: null, breakLength: Infinity });

const types = LITERALS.map((type, index) => ({ ...type, index })).filter(({ since = "3.5" }) =>
  isAtLeast(since),
);

/** The type's value at a position. Past its last value it is null. */
function literalAt({ ddl, values }, position) {
  if (values.length === 0) return "null";
  const branches = values.map(([sql], at) => `when ${at} then cast(${sql} as ${ddl})`);
  return `case ${position} ${branches.join(" ")} end`;
}

export default async (t, spark) => {
  const showAll = udf((...values) => values.map(show), "array<string>");
  const makers = types.map(({ ddl, index }) => udf((at) => LITERALS[index].values[at]?.[1], ddl));

  /** `rows` has a column `at`: the position of the value that each type takes in that row. */
  async function checkBothWays(t, rows) {
    const literals = types.map((type) => expr(literalAt(type, "at")).as(`literal${type.index}`));
    const names = types.map(({ index }) => `literal${index}`);
    const made = makers.map((make, at) => make("at").as(`made${types[at].index}`));
    const verdicts = types.map(({ ddl, index }) =>
      sparkEquals(ddl, `made${index}`, `literal${index}`),
    );
    const results = await rows
      .select("at", ...literals)
      .select("at", ...names, showAll(...names).as("shown"), ...made)
      .selectExpr("at", "shown", `array(${verdicts}) as verdicts`)
      .collect();
    for (const [column, { ddl, values }] of types.entries()) {
      t.strictSame(
        results.map(({ shown }) => shown[column]),
        results.map(({ at }) => show(values[at]?.[1] ?? null)),
        `${ddl} arrives`,
      );
      const wrong = results.filter(({ verdicts }) => !verdicts[column]).map(({ at }) => at);
      t.strictSame(wrong, [], `${ddl} is returned`);
    }
    return results.length;
  }

  const settings = {
    ...TIME_TYPE,
    "spark.sql.session.timeZone": "America/Los_Angeles",
    // These queries are wide and their rows few.
    "spark.sql.codegen.wholeStage": "false",
  };
  await withSettings(spark, settings, async () => {
    const everyValue = spark.range(0, ROWS, 1, 1).selectExpr("int(id) as at");
    await t.test("every type", async (t) => t.equal(await checkBothWays(t, everyValue), ROWS));

    await t.test("with large strings and binaries", (t) =>
      withSettings(spark, { "spark.sql.execution.arrow.useLargeVarTypes": "true" }, async () =>
        t.equal(await checkBothWays(t, everyValue), ROWS),
      ),
    );

    await t.test(
      "all nulls, and one value then nulls, in batches of 1, 8, 9 and 518",
      async (t) => {
        const rows = spark
          .range(0, 8, 1, 8)
          .selectExpr("id", "explode(sequence(1, array(1, 8, 9, 518)[int(id % 4)])) as row")
          .selectExpr("if(id >= 4 and row = 1, 0, 99) as at");
        t.equal(await checkBothWays(t, rows), 2 * (1 + 8 + 9 + 518));
      },
    );
  });
};
