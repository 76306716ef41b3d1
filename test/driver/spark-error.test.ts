import t from "tap";
import { shortError } from "../../src/driver/gateway/spark-error.js";

const aborted = {
  javaClass: "org.apache.spark.SparkException",
  message: "Job aborted due to stage failure: Task 0 failed\n\tat a.B(B.scala:1)",
};

t.test("a worker's report keeps its code and stack", async (t) => {
  const message =
    "[PYTHON_EXCEPTION] Thrown: [ERR_MINE] f(1) threw\n    at f (a.ts:1) SQLSTATE: 38000";
  const error = shortError([aborted, { javaClass: "a.PythonException", message }]);
  t.strictSame([error.code, error.message], ["ERR_MINE", "f(1) threw\n    at f (a.ts:1)"]);
});

t.test("data that looks like a report is not taken for one", async (t) => {
  const message = "[CAST_INVALID_INPUT] The value ' [ERR_MINE] x' cannot be cast";
  const error = shortError([{ javaClass: "a.B", message, errorClass: "CAST_INVALID_INPUT" }]);
  t.has(error, { code: "ERR_SPARK", errorClass: "CAST_INVALID_INPUT" });
});

t.test("wrappers go, and the root cause stays", async (t) => {
  const { message } = shortError([
    aborted,
    { javaClass: "a.B", message: "[FAILED_READ_FILE] a.csv", errorClass: "FAILED_READ_FILE" },
    { javaClass: "java.io.IOException", message: "disk on fire" },
  ]);
  t.equal(message, "[FAILED_READ_FILE] a.csv\nCaused by java.io.IOException: disk on fire");
});

t.test("plans, Java stacks and long messages are cut", async (t) => {
  const analysis = {
    javaClass: "a.AnalysisException",
    message: "[X] no;\n'Project",
    errorClass: "X",
  };
  t.equal(shortError([analysis]).message, "[X] no");
  t.match(shortError([aborted]).message, /Task 0 failed$/);
  t.ok(shortError([{ javaClass: "a.B", message: "x".repeat(1e6) }]).message.length < 5000);
});
