import t from "tap";
import * as sparkNode from "spark-node";
import { bundleRequire } from "../../src/worker/code/bundle-require.js";

const { aggregateUdf, batchUdf, callSignal, groupUdf, lazy, sparkFile, taskContext, udf } =
  sparkNode;

t.test("a function keeps its plain form for unit tests", async (t) => {
  t.equal(udf((n: number) => n + 1, "int").fn(1), 2);
});

t.test("arguments are checked where the function is defined", async (t) => {
  const one = () => 1;
  const mistakes = [
    [() => udf("int", one), /udf\(\) needs a function/],
    [() => udf(one), /needs Spark DDL/],
    [() => udf(one, "int", { skipNull: true }), /no option "skipNull".*skipNulls/],
    [() => udf(one, "int", { concurrency: 0 }), /whole number from 1 up/],
    [() => groupUdf(one, "n int", { arrow: "yes" }), /true or false/],
    [() => aggregateUdf({ init: one }, "int"), /init, add/],
    [() => udf(one, "int", { onError: "skip" }), /"fail", "null" or "capture"/],
    [() => udf(one, "int", { onError: "null", maxErrorRate: 5 }), /share from 0 to 1/],
    [() => udf(one, "int", { maxErrorRate: 0.1 }), /needs onError/],
    [() => udf(one, "int", { retries: 1.5 }), /whole number from 0 up/],
    [() => udf(one, "int", { retryIf: one }), /needs "retries"/],
    [() => udf(one, "int", { retries: 1, retryIf: async () => false }), /not async/],
    [() => udf(one, "int", { timeout: "1s" }), /milliseconds/],
    [() => udf(one, "int", { timeout: Infinity }), /milliseconds/],
    [() => udf(one, "int", { rateLimit: 0 }), /tries per second/],
    [() => udf(one, "int", { size: 2 }), /no option "size"/],
    [() => batchUdf(one, "int", { size: 0 }), /^batchUdf\(\) needs a whole number from 1 up/],
    [() => groupUdf(one, "n int", { onError: "null" }), /no option "onError"/],
    [() => lazy(1), /takes a function/],
  ];
  for (const [define, message] of mistakes)
    t.throws(define, { code: "ERR_INVALID_ARGUMENT", message });
  t.throws(() => udf(one, "strng"), /strng/);
});

t.test("a lazy value is made once, and again only after a failure", async (t) => {
  let attempts = 0;
  const value = lazy(() => {
    if (++attempts === 1) throw new Error("not yet");
    return attempts;
  });
  t.throws(value, /not yet/);
  t.same([value(), value()], [2, 2]);
});

t.test("a task's things are refused outside one", async (t) => {
  t.equal(callSignal().aborted, false, "but a local call has a signal");
  t.throws(taskContext, { code: "ERR_NO_TASK" });
  t.throws(() => sparkFile("a.txt"), { code: "ERR_NO_TASK" });
});

t.test("a worker has every export, and the driver's say where they belong", async (t) => {
  const onWorker = bundleRequire("spark-node");
  t.same(Object.keys(onWorker).sort(), Object.keys(sparkNode).sort());
  t.throws(() => onWorker.col("a"), { code: "ERR_DRIVER_ONLY" });
  t.throws(() => onWorker.SparkSession.builder(), { code: "ERR_DRIVER_ONLY" });
});
