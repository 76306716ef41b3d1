import { addDays, formatISO } from "date-fns";
import { createHash } from "node:crypto";
import { open } from "node:fs/promises";
import { lazy, udf } from "spark-node";
import stringWidth from "string-width";
import { z } from "zod";
import { captureValue } from "../../../src/closure/capture-value.js";
import { fail } from "../../fixtures/closures/failing.js";

export default async (t, spark) => {
  /** Runs all the columns in one job of one task, and gives their values by name. */
  const run = async (columns) => {
    const named = Object.entries(columns).map(([name, column]) => column.as(name));
    const [row] = await spark
      .range(0, 1, 1, 1)
      .select(...named)
      .collect();
    return row;
  };

  await t.test("functions of one scope take only what each uses", async (t) => {
    const offset = 7;
    const large = new Float64Array(12_500_000);
    const file = await open(import.meta.filename);
    const table = await spark.broadcast([1]);
    const usesNumber = udf((id) => Number(id) + offset, "int");
    const usesBoth = udf(() => table.value[0] + large.length, "int");
    const usesFile = udf(() => file.fd, "int");
    await table.destroy();

    const bytes = captureValue(usesNumber.fn, "usesNumber").bundle.length;
    t.ok(bytes < 10_000, `ships ${bytes} bytes`);
    t.strictSame(await run({ sum: usesNumber("id") }), { sum: 7 });
    t.throws(() => usesBoth(), { code: "ERR_BROADCAST_DESTROYED", message: /-> table / });
    t.throws(() => usesFile(), { code: "ERR_CANNOT_TRAVEL", message: /-> file .*FileHandle/ });
    await file.close();
  });

  await t.test("a task sees what a local call would", async (t) => {
    const isEven = (n) => n === 0 || isOdd(n - 1);
    const isOdd = (n) => n !== 0 && isEven(n - 1);
    const ring = {};
    ring.self = ring;
    let count = 0;
    const [next, read] = [() => ++count, () => count];
    const largest = Math.max;
    const schema = z.number().max(1);
    const name = lazy(() => z.string().min(2));
    const functions = {
      recursion: () => isEven(10),
      cycle: () => ring.self.self === ring,
      counter: () => [next(), next(), read()],
      crypto: () => createHash("sha1").update("a").digest("hex"),
      esmOnly: () => stringWidth("古"),
      namedImports: () => formatISO(addDays(new Date(2020, 1, 28), 1), { representation: "date" }),
      remade: () => schema.safeParse(2).success,
      alias: () => largest(1, 2),
      lazy: () => [name() === name(), name().safeParse("a").success],
    };
    const columns = {};
    const local = {};
    for (const [label, fn] of Object.entries(functions)) {
      columns[label] = udf(() => JSON.stringify(fn()), "string")();
      local[label] = JSON.stringify(fn());
    }

    let word = "first";
    const say = udf(() => word, "string");
    const before = say();
    word = "second";
    const row = await run({ ...columns, before, after: say() });
    t.strictSame(row, { ...local, before: "first", after: "second" });
  });

  await t.test("a change that workers will not see is told once", async (t) => {
    const warnings = [];
    const note = (warning) => warnings.push(`${warning.name} ${warning.message}`);
    process.on("warning", note);
    t.teardown(() => process.off("warning", note));
    const seen = new WeakSet();
    seen.add(t);
    const f = udf(() => seen.has(globalThis), "boolean");
    t.strictSame(await run({ a: f(), b: f() }), { a: false, b: false });
    t.match(warnings, { length: 1, 0: /^SparkNodeWarning .*closures\.ts:\d+ may change seen/ });
  });

  await t.test("a stack is in the user's lines, through a helper module", async (t) => {
    const [failing, here] = [udf(() => fail(), "int"), new Error()];
    const line = /closures\.ts:(\d+):/.exec(here.stack)[1];
    const message = new RegExp(`failing\\.ts:7:9.*\\n.*suites/closures\\.ts:${line}:`);
    await t.rejects(run({ never: failing() }), { code: "ERR_FUNCTION_FAILED", message });
  });
};
