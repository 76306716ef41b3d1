// The examples of docs/bad-rows.md.
import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import t from "tap";
import { jsonLines } from "../support/cli.js";
import { scratchFolder } from "../support/scratch.js";
import { ROOT } from "../support/spark.js";
import { confOptions } from "./deploy/support.js";
import { sparkNode } from "./packages/support.js";

const folder = scratchFolder();
const rowsIn = (name) =>
  readdirSync(join(folder, name))
    .filter((file) => file.endsWith(".json"))
    .flatMap((file) => jsonLines(readFileSync(join(folder, name, file), "utf8")));
const submit = (job, args) =>
  sparkNode(["submit", ...confOptions({ "spark.sql.warehouse.dir": folder }), job, ...args], {
    cwd: ROOT,
  });

await t.test("a parser's bad rows go to a table of their own", { timeout: 600_000 }, async (t) => {
  writeFileSync(
    join(folder, "orders.txt"),
    ['{"total":1.5}', "😀 hi", '{"total":"many"}', '{"total":2}'].join("\n"),
  );
  const { stderr } = await submit("examples/bad-rows/orders.ts", [
    join(folder, "orders.txt"),
    folder,
  ]);
  t.strictSame(rowsIn("totals"), [{ value: 1.5 }, { value: 2 }]);
  t.match(rowsIn("rejects"), {
    length: 2,
    0: { value: "😀 hi", code: "ERR_FUNCTION_FAILED", message: /^SyntaxError: Unexpected token/ },
    1: {
      value: '{"total":"many"}',
      code: "ERR_VALUE_MISMATCH",
      message: /"many" does not fit the type double/,
    },
  });
  t.match(stderr, /"msg":"total: 2 of 4 rows failed\. The first: total\(/, "the task's log");
  t.strictSame(stderr.match(/^spark-node: .*/gm), [
    "spark-node: json(): in total, 2 of 4 rows failed.",
  ]);
});

await t.test(
  "no row is lost to a service that throttles, stalls and drops",
  { timeout: 600_000 },
  async (t) => {
    const tries = new Map();
    const server = createServer(async (request, response) => {
      const body = await text(request);
      const [id, count] = [Number(body.split(" ")[1]), (tries.get(body) ?? 0) + 1];
      tries.set(body, count);
      if (id === 7) response.writeHead(400).end("not a sentence");
      else if (id % 10 === 1 && count <= 2) response.writeHead(429).end("slow down");
      else if (id % 10 === 2 && count === 1) request.socket.destroy();
      else if (id % 50 !== 3 || count > 1) response.end(`label ${id}`);
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    t.teardown(() => server.close().closeAllConnections());
    const texts = Array.from({ length: 300 }, (_, id) => `text ${id}`);
    writeFileSync(join(folder, "texts.txt"), texts.join("\n"));

    const url = `http://127.0.0.1:${server.address().port}`;
    const { stderr } = await submit("examples/bad-rows/labels.ts", [
      url,
      join(folder, "texts.txt"),
      join(folder, "labels"),
    ]);
    const refused = { error: { code: "ERR_FUNCTION_FAILED", message: "Error: not a sentence" } };
    t.strictSame(
      rowsIn("labels"),
      texts.map((value, id) => ({ value, label: id === 7 ? refused : { value: `label ${id}` } })),
    );
    t.equal(tries.get("text 7"), 1, "retryIf spares the service a hopeless retry");
    t.match(stderr, /^spark-node: json\(\): in label, 1 of 300 rows failed, with \d+ retries\.$/m);
  },
);
