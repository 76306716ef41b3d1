import fc from "fast-check";
import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import t from "tap";
import { batchUdf, callSignal, udf } from "spark-node";
import { EvalType } from "../../src/protocol/eval-types.js";
import { TaskTries } from "../../src/worker/tries/task-tries.js";
import { rejection } from "../support/rejection.js";
import { runFunction } from "../support/run-function.js";

const range = (count, from = 0) => Array.from({ length: count }, (_, n) => from + n);

/** Runs a function over batches of numbers. */
async function over(f, batches, tries = new TaskTries()) {
  const streams = [batches.map((batch) => batch.map((n) => ({ n })))];
  const { values } = await runFunction(f, {
    evalType: EvalType.Scalar,
    schema: "n int",
    streams,
    tries,
  });
  return { values, tries };
}
const valuesOf = async (f, ...batches) => (await over(f, batches)).values;
const outcomes = (rows) => rows.map(({ value, error }) => error?.code ?? value);

t.test("each try has arguments that no earlier one has changed", async (t) => {
  const streams = [[range(4).map((n) => ({ list: [n, 10] }))]];
  const onLists = async (f) =>
    (await runFunction(f, { evalType: EvalType.Scalar, schema: "list array<int>", streams }))
      .values;
  const double = (list) => {
    if (list[0] === 2) throw new Error("two");
    return (list[1] *= 2);
  };
  const halved = batchUdf((lists) => lists.map(double), "int", { onError: "null" });
  t.strictSame(await onLists(halved), [20, 20, null, 20]);

  const tried = new Set();
  const flaky = (list) => {
    const last = list.pop();
    if (tried.has(list[0] ?? last)) return last;
    throw new Error(`${tried.add(list[0]).size}`);
  };
  for (const fn of [flaky, async (list) => flaky(list)])
    t.strictSame(await onLists(udf(fn, "int", { retries: 1 })), [10, 10, 10, 10]);
});

t.test("by default a bad row fails the task, and is named", async (t) => {
  const bad = (n) => {
    if (n === 2) throw new Error("two");
    return n;
  };
  const forms = [
    udf(bad, "int", { retries: 1 }),
    udf(bad, "int", { timeout: 60_000 }),
    batchUdf((all) => all.map(bad), "int"),
  ];
  for (const f of forms)
    t.match(await rejection(valuesOf(f, range(9))), {
      code: "ERR_FUNCTION_FAILED",
      message: /^f\(2\) threw Error: two/,
    });
  t.match(
    await rejection(
      valuesOf(
        batchUdf((all) => all.filter((n) => n !== 3), "int"),
        range(9),
      ),
    ),
    {
      code: "ERR_VALUE_MISMATCH",
      message: /^f\(3\) .* gave \[\] for 1 row\./,
    },
  );
});

t.test("onError covers a throw, a rejection and a misfit, and each is counted", async (t) => {
  const call = (n) => {
    if (n === 1) throw new TypeError("thrown", { cause: new Error("why") });
    return n === 3 ? "text" : n === 5 ? Promise.reject("rejected") : n;
  };
  t.strictSame(await valuesOf(udf(call, "int", { onError: "null" }), range(7)), [
    0,
    null,
    2,
    null,
    4,
    null,
    6,
  ]);
  const { values, tries } = await over(udf(call, "int", { onError: "capture", skipNulls: true }), [
    range(4),
    [null, 5, 6],
  ]);
  t.strictSame(outcomes(values), [
    0,
    "ERR_FUNCTION_FAILED",
    2,
    "ERR_VALUE_MISMATCH",
    null,
    "ERR_FUNCTION_FAILED",
    6,
  ]);
  t.strictSame(
    [values[1].error.message, values[5].error.message],
    ["TypeError: thrown (Error: why)", "rejected"],
  );
  t.match(tries.describe(), {
    length: 1,
    0: /^f: 3 of 7 rows failed\. The first: f\(1\): \[ERR_FUNCTION_FAILED\] TypeError/,
  });
});

t.test("a half-written nested result leaves no trace in its neighbours", async (t) => {
  const good = fc.record({
    tags: fc.array(fc.string()),
    prices: fc.array(fc.tuple(fc.string(), fc.array(fc.integer()))).map((it) => new Map(it)),
  });
  const spoil = [
    (row) => ({ ...row, tags: [...row.tags, 1] }),
    (row) => ({ ...row, tags: ["\ud83d", ...row.tags] }),
    (row) => ({ ...row, prices: new Map([...row.prices, ["last", [1, 0.5]]]) }),
    (row) => ({ ...row, extra: 1 }),
  ];
  const row = fc.tuple(good, fc.option(fc.nat(spoil.length - 1), { freq: 2 }));
  const holds = fc.asyncProperty(
    fc.array(row, { minLength: 1, maxLength: 80, size: "max" }),
    async (rows) => {
      const results = rows.map(([it, how]) => (how === null ? { ...it } : spoil[how](it)));
      const f = udf((n) => results[n], "tags array<string>, prices map<string,array<int>>", {
        onError: "null",
      });
      return isDeepStrictEqual(
        await valuesOf(f, range(rows.length)),
        rows.map(([it, how]) => (how === null ? { ...it } : null)),
      );
    },
  );
  await t.resolves(fc.assert(holds, { numRuns: 40 }));
});

t.test("maxErrorRate counts from the 100th row", async (t) => {
  const failing = (bad) =>
    udf((n) => (bad.includes(n) ? "bad" : n), "int", { onError: "null", maxErrorRate: 0.05 });
  t.equal((await valuesOf(failing(range(99)), range(99))).length, 99);
  t.equal((await valuesOf(failing(range(5)), range(300))).length, 300);
  t.match(await rejection(valuesOf(failing(range(6)), range(60), range(240, 60))), {
    code: "ERR_TOO_MANY_ERRORS",
    message: /6 of this task's first 100 rows/,
  });
  t.match(await rejection(valuesOf(failing(range(50, 200)), range(9000))), {
    message: /11 of this task's first 211 rows/,
  });

  const down = udf(async () => Promise.reject(new Error("down")), "int", {
    onError: "null",
    maxErrorRate: 0.5,
  });
  t.match(
    await rejection(valuesOf(down, range(9000))),
    { message: /first 1\d\d rows/ },
    "without waiting for the batch's end",
  );
});

t.test("retries, narrowed by retryIf", async (t) => {
  const seen = {};
  const flaky = (n) => {
    if ((seen[n] = (seen[n] ?? 0) + 1) <= n)
      throw Object.assign(new Error("again"), { isFinal: n === 4 });
    return seen[n];
  };
  const options = { retries: 2, retryIf: (error) => !error.isFinal, onError: "null" };
  for (const f of [udf(flaky, "int", options), udf(async (n) => flaky(n), "int", options)]) {
    const { values, tries } = await over(f, [range(5)]);
    t.strictSame(
      [values, tries.total("retries"), tries.total("failures")],
      [[1, 2, 3, null, null], 5, 2],
    );
  }
  const broken = udf(flaky, "int", { retries: 1, retryIf: (error) => error.a.b, onError: "null" });
  t.match(await rejection(valuesOf(broken, [1])), {
    message: /^The retryIf of f\(error\) threw TypeError/,
  });
});

t.test("a timeout stops a loop, a pattern and a wait, and the next row runs", async (t) => {
  const signals = {};
  const work = (n) => {
    signals[n] = callSignal();
    if (n === 1) for (;;);
    if (n === 3) /(a+)+$/.test(`${"a".repeat(60)}!`);
    return n === 4
      ? Object.keys(signals)
          .filter((it) => signals[it].aborted)
          .join()
      : String(n);
  };
  const options = { timeout: 500, onError: "capture" };
  const expected = ["0", "ERR_TIMEOUT", "2", "ERR_TIMEOUT", "1,3"];
  t.strictSame(outcomes(await valuesOf(udf(work, "string", options), range(5))), expected);
  t.strictSame(
    outcomes(
      await valuesOf(
        udf(async (n) => work(n), "string", options),
        range(5),
      ),
    ),
    expected,
  );

  let reason;
  const late = async (n) => {
    await sleep(1);
    if (n === 1) await new Promise((resolve) => callSignal().addEventListener("abort", resolve));
    if (n === 1) reason = callSignal().reason.code;
    return `${n} ${reason}`;
  };
  const { values, tries } = await over(udf(late, "string", { ...options, concurrency: 1 }), [
    range(3),
  ]);
  t.strictSame(
    [outcomes(values), tries.hasTimedOut],
    [["0 undefined", "ERR_TIMEOUT", "2 ERR_TIMEOUT"], true],
  );
  t.match(await rejection(valuesOf(udf(work, "string", { timeout: 50 }), [1])), {
    code: "ERR_TIMEOUT",
    message: /^f\(1\)/,
  });
});

t.test("a batchUdf gets arrays, and a failed batch is halved", async (t) => {
  const sizes = batchUdf((all) => all.map(() => (Array.isArray(all) ? all.length : 0)), "int", {
    size: 4,
    skipNulls: true,
  });
  t.strictSame(await valuesOf(sizes, [0, null, 1, 2, 3, 4]), [4, null, 4, 4, 4, 1]);
  const picky = async (all) => {
    if (all.includes(5) || all.includes(70)) throw new Error("bad row");
    return Float64Array.from(all);
  };
  t.strictSame(
    await valuesOf(batchUdf(picky, "double", { onError: "null" }), range(100)),
    range(100).map((n) => (n === 5 || n === 70 ? null : n)),
  );
});

t.test("rateLimit lets no try start early, and a cancellation ends its wait", async (t) => {
  const starts = await valuesOf(
    udf(() => performance.now(), "double", { rateLimit: 100 }),
    range(10),
    range(10),
  );
  t.ok(starts[19] - starts[0] >= 150, `${starts[19] - starts[0]} ms`);

  const tries = new TaskTries();
  const running = rejection(
    over(
      udf((n) => n, "int", { rateLimit: 0.001 }),
      [range(2)],
      tries,
    ),
  );
  while (tries.all.length === 0) await sleep(5);
  tries.cancel(new Error("cancelled"));
  t.match(await running, { message: "cancelled" });
});
