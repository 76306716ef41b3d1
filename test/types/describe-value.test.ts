import t from "tap";
import { describeValue } from "../../src/types/describe-value.js";

t.test("values show their types, on one short line", async (t) => {
  const shown = ["7", 7, 7n, -0, null, "a\nb", [1, { a: 2 }]].map((value) => describeValue(value));
  t.strictSame(shown, ['"7"', "7", "7n", "-0", "null", '"a\\nb"', "[ 1, { a: 2 } ]"]);
  t.equal(describeValue("x".repeat(1e6), 10), '"xxxxxx...');
  t.notMatch(describeValue(new Error("oops"), 1000), /\n/);
});

t.test("hostile values do not make it throw", async (t) => {
  const fail = () => {
    throw new Error("ran");
  };
  const cycle = {};
  cycle.self = cycle;
  t.match(describeValue(cycle), /Circular/);
  t.match(describeValue(Object.defineProperty({}, "a", { get: fail, enumerable: true })), /Getter/);
  t.equal(describeValue(Object.defineProperty({}, Symbol.toStringTag, { get: fail })), "[object]");
});
