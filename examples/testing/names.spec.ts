import { SparkSession, udf } from "spark-node";
import { z } from "zod";

const name = z.string().min(2);
const isName = udf((text: string) => name.safeParse(text).success, "boolean");

test("without Spark", () => {
  expect(isName.fn("A")).toBe(false);
});

test("on Spark", async () => {
  const spark = await SparkSession.builder().master("local[1]").getOrCreate();
  try {
    const born = new Date("1815-12-10T00:00:00Z");
    const people = spark.createDataFrame([{ name: "Ada", born }], "name string, born timestamp");
    const [row] = await people.select(isName("name").as("valid"), "born").collect();
    expect(row.valid).toBe(true);
    expect(Number(row.born)).toBe(born.getTime());
  } finally {
    await spark.stop();
  }
}, 120_000);
