import { once } from "node:events";
import { copyFileSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { sparkFile, udf, Window } from "spark-node";
import t from "tap";
import * as failing from "../fixtures/cli/failing.js";
import { cli } from "../support/cli.js";
import { valueAtBreakpoint } from "../support/inspector-client.js";
import { rejection } from "../support/rejection.js";
import { scratchFolder } from "../support/scratch.js";
import { ROOT, startSession } from "../support/spark.js";

const SECRETS = {
  "spark.authenticate.secret": "correct-horse",
  "spark.app.db.password": "battery-staple",
  "spark.app.db.url": "postgres://ann:hunter2@db/sales",
};
const FIXTURES = join(ROOT, "test/fixtures/cli");
const captures = join(scratchFolder(), "captures");
const elsewhere = scratchFolder();

const spark = await startSession({
  "spark.master": "local[1]",
  "spark.sql.shuffle.partitions": "1",
  "spark.sql.execution.arrow.maxRecordsPerBatch": "3",
  "spark.node.capture.dir": captures,
  "spark.authenticate": "true",
  ...SECRETS,
});
const rows = () => spark.range(10).selectExpr("id", "id % 2 AS k");
// With no PATH, the command could find no Java or Spark.
const replay = (...args) => cli(["replay", "copy.capture", ...args], { cwd: elsewhere, env: {} });

/** Fails the job, checks its capture, and leaves a copy of that for `replay`. */
async function captureAndReplay(t, frame, pattern) {
  const { message } = await rejection(frame.collect());
  const [, path] = /spark-node replay (\S+\.capture)/.exec(message) ?? [];
  t.ok(path?.startsWith(captures), "the error says where");
  t.same(
    [path, captures].map((it) => statSync(it).mode & 0o777),
    [0o600, 0o700],
  );
  t.notMatch(readFileSync(path, "latin1"), /correct-horse|battery-staple|hunter2/);

  copyFileSync(path, join(elsewhere, "copy.capture"));
  const { code, stderr } = await replay();
  t.equal(code, 1);
  t.match(stderr, pattern);
  t.match(message, stderr.replace(/^\[\w+\] /, "").trim(), "the error is the same");
}

await t.test("a function with a broadcast and a file", async (t) => {
  const file = join(scratchFolder(), "unit.txt");
  writeFileSync(file, "credits");
  await spark.addFile(file);
  const names = await spark.broadcast(new Map([[7n, "seven"]]));
  const price = udf(function price(id) {
    const unit = readFileSync(sparkFile("unit.txt"), "utf8");
    if (names.value.has(id)) throw new Error(`${names.value.get(id)} ${unit}`);
    return id;
  }, "bigint");
  const frame = rows().select(price("id"), failing.unnamed("k"));
  await captureAndReplay(t, frame, /price\(7n\) threw Error: seven credits\n.*debugging.test.ts:/);

  const module = join(FIXTURES, "mended.ts");
  const { stdout } = await replay(
    "--module",
    module,
    "--function",
    "price=unnamed",
    "--format",
    "csv",
  );
  t.match(stdout, /^unnamed,unnamed_2\n(.*\n)*7,1\n/, "fused functions are mended one by one");
});

spark.udf.register("table_of", failing.table);
const KINDS = {
  unnamed: [() => rows().select(failing.unnamed("id")), { unnamed: 7 }],
  group: [() => rows().groupBy("k").apply(failing.group), { k: 1, ids: 5 }],
  cogroup: [
    () => rows().groupBy("k").cogroup(rows().limit(2).groupBy("k")).apply(failing.cogroup),
    { k: 1, ids: 6 },
  ],
  partition: [() => rows().mapPartitions(failing.partition), { id: 7 }],
  aggregate: [() => rows().groupBy("k").agg(failing.aggregate("id")), { aggregate: 25 }],
  window: [
    () => rows().select(failing.aggregate("id").over(Window.partitionBy("k"))),
    { aggregate: 25 },
  ],
  table: [
    () => spark.sql("SELECT n FROM range(10), LATERAL table_of(id)"),
    { n: 7 },
    "--function",
    "table",
  ],
};

for (const [kind, [frame, mendedRow, ...args]] of Object.entries(KINDS)) {
  await t.test(`a capture of ${kind}`, async (t) => {
    await captureAndReplay(t, frame(), /threw Error: bad id 7\n.*failing.ts:/);
    const mended = await replay(
      "--module",
      join(FIXTURES, "mended.ts"),
      "--format",
      "jsonl",
      ...args,
    );
    t.equal(mended.code, 0, mended.stderr);
    t.match(mended.stdout, JSON.stringify(mendedRow));
    if (kind.endsWith("group")) t.match((await replay("--frames")).stdout, /> batch[^]*\n< error/);
  });
}

await t.test("spark.node.inspect stops a live task at a breakpoint", async (t) => {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  spark.conf.set("spark.node.inspect", port);

  const collected = spark.range(3, 5).select(failing.unnamed("id").as("id")).collect();
  // As an editor attaches: it asks the port until something answers.
  let target;
  for (
    const deadline = Date.now() + 60_000;
    !target && Date.now() < deadline;
    await setTimeout(100)
  ) {
    const list = await fetch(`http://127.0.0.1:${port}/json/list`).catch(() => undefined);
    [target] = (await list?.json()) ?? [];
  }
  const source = pathToFileURL(join(FIXTURES, "failing.ts")).href;
  const value = await valueAtBreakpoint(
    target.webSocketDebuggerUrl,
    source,
    "return id;",
    "`${id}`",
  );
  t.equal(value, "3");
  t.strictSame(await collected, [{ id: 3n }, { id: 4n }]);
});

await spark.stop();
