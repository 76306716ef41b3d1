import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { lazy, taskContext, udf } from "spark-node";
import { eventually, exists } from "../../support/processes.js";
import { rejection } from "../../support/rejection.js";

/** What functions can do to their worker. Each failure must name its cause and spoil nothing. */
export async function userCode(t, { spark }) {
  const apply = (fn, returns = "int", rows = 1) =>
    spark
      .range(0, rows, 1, 1)
      .select(udf(fn, returns, { name: "culprit" })("id").as("r"))
      .collect();
  const failures = {
    "throws null": [
      () => {
        throw null;
      },
      "ERR_FUNCTION_FAILED",
      /^culprit\(0n\) threw null/,
    ],
    "rejects while other calls wait": [
      (id) => (id === 3n ? Promise.reject(new Error("no")) : sleep(600_000)),
      "ERR_FUNCTION_FAILED",
      /^culprit\(3n\) threw Error: no/,
      10,
    ],
    "throws in the third batch": [
      (id) => {
        if (id === 25_000n) throw new RangeError("late");
        return 1;
      },
      "ERR_FUNCTION_FAILED",
      /^culprit\(25000n\) threw RangeError: late/,
      100_000,
    ],
    "exits in the third batch": [
      (id) => (id === 25_000n ? process.exit(3) : 1),
      "ERR_WORKER_DIED",
      /^culprit ended its worker with exit code 3/,
      100_000,
    ],
    "throws from a timer": [
      () =>
        new Promise(() =>
          setTimeout(() => {
            throw new Error("tick");
          }),
        ),
      "ERR_FUNCTION_FAILED",
      /^culprit threw from a timer or callback: Error: tick\n.*user-code\.ts/,
    ],
    "leaves a rejection unhandled": [
      () => {
        void Promise.reject(new Error("dropped"));
        return 1;
      },
      "ERR_FUNCTION_FAILED",
      /^culprit left a rejection unhandled: Error: dropped/,
    ],
    "never settles": [() => new Promise(() => {}), "ERR_NEVER_SETTLES", /^culprit is waiting/],
  };
  for (const [what, [fn, code, message, rows]] of Object.entries(failures)) {
    t.match(await rejection(apply(fn, "int", rows)), { code, message }, what);
  }

  // Each batch takes Spark a quarter of a second to make, so reading all of them would time out.
  const slowRows = spark
    .range(0, 100_000_000, 1, 1)
    .selectExpr(
      "repeat('x', 100) s",
      "if(id % 10000 = 0, reflect('java.lang.Thread', 'sleep', 250L + id * 0), '') pause",
    );
  const early = udf(() => JSON.parse("{"), "int");
  t.match(
    await rejection(slowRows.select(early("s", "pause")).collect()),
    { code: "ERR_FUNCTION_FAILED" },
    "fails at the start of a long partition",
  );

  spark.conf.set("spark.node.options", "--max-old-space-size=48");
  const hoard = () => {
    for (const kept = []; ;) kept.push(new Array(10_000).fill(0.5));
  };
  t.match(await rejection(apply(hoard)), {
    code: "ERR_WORKER_DIED",
    message: /^culprit ran out of memory.*heap/,
  });
  spark.conf.unset("spark.node.options");

  const noisy = () => {
    for (let line = 0; line < 20; line++) console.log("~".repeat(9_999));
    return readFileSync(0).length;
  };
  t.strictSame(await apply(noisy), [{ r: 0 }], "stdout is not the wire, and stdin is empty");

  const [{ r: child }] = await apply(() => spawn("sleep", ["600"]).pid);
  t.ok(await eventually(() => !exists(child), "the child to end"), "a child ends with its task");

  const counted = spark.accumulator();
  const environment = lazy(() => process.env);
  const [{ r: first }] = await apply(() => {
    setInterval(() => counted.add(taskContext().partitionId + 1), 1);
    environment().TZ = "Asia/Tokyo";
    return process.pid;
  });
  const before = counted.value;
  const probe = async () => {
    await sleep(50);
    counted.add(0);
    return { pid: process.pid, offset: new Date(0).getTimezoneOffset() };
  };
  const [{ r: next }] = await apply(probe, "pid int, offset int");
  t.not(next.pid, first, "a worker with a timer left running gets no more tasks");
  t.same([next.offset, counted.value], [0, before]);
}
