// Our DDL parser against Spark's own.
import fc from "fast-check";
import { activeDriver } from "../../../src/driver/jvm/driver.js";
import { javaType } from "../../../src/driver/jvm/spark-types.js";
import { formatType } from "../../../src/types/format-ddl.js";
import { parseType } from "../../../src/types/parse-ddl.js";
import { fromSparkJson, toSparkJson } from "../../../src/types/spark-json.js";
import { wireType } from "../../../src/types/wire-type.js";
import { TIME_TYPE, withSettings } from "../../columns/spark-support.js";
import { isAtLeast } from "../../support/spark.js";
import { arbitraryType, COMMON_PRIMITIVES } from "../../types/arbitrary-type.js";
import { INVALID_DDL, VALID_DDL } from "../../types/ddl-cases.js";

export default (t, spark) =>
  withSettings(spark, TIME_TYPE, async () => {
    const DataType = activeDriver().gateway.class("org.apache.spark.sql.types.DataType");
    const fromJvm = (type) => fromSparkJson(type.call("json"));
    const bySpark = (ddl) => fromJvm(DataType.call("fromDDL", ddl));
    const outcome = (parse, ddl) => {
      try {
        return parse(ddl);
      } catch {
        return "refused";
      }
    };

    await t.test("what we accept, Spark reads the same way", async (t) => {
      for (const [ddl] of VALID_DDL.filter(([, , since = "3.5"]) => isAtLeast(since))) {
        const type = parseType(ddl);
        t.strictSame(outcome(bySpark, ddl), type, ddl);
        t.strictSame(outcome(bySpark, formatType(type)), type, "and as we write it");
        const declared = fromJvm(javaType(activeDriver(), type));
        t.strictSame(declared, wireType(type), "and as JSON");
      }
    });

    await t.test("what we refuse, Spark refuses", async (t) => {
      for (const [ddl] of INVALID_DDL)
        t.throws(() => DataType.call("fromDDL", ddl), ddl || "no text");
    });

    await t.test("random types, as Spark and as we write them, whole and damaged", async (t) => {
      const damage = fc.tuple(fc.nat(), fc.constantFrom("", " ", ",", "<", ">", ":", "(", "x"));
      const samples = fc.sample(fc.tuple(arbitraryType(COMMON_PRIMITIVES), damage), {
        seed: 1,
        numRuns: 100,
      });
      const texts = samples.flatMap(([type, [at, insert]]) => {
        const ours = formatType(type);
        const sparks = DataType.call("fromJson", toSparkJson(type)).call("sql");
        const characters = [...ours];
        return [ours, sparks, characters.with(at % characters.length, insert).join("")];
      });
      const outcomes = (parse) =>
        Object.fromEntries(texts.map((ddl) => [ddl, outcome(parse, ddl)]));
      t.strictSame(outcomes(parseType), outcomes(bySpark));
    });
  });
