import { randomUUID } from "node:crypto";
import t from "tap";
import { eventually, processesWithVariable } from "../support/processes.js";
import { run, sparkEnv } from "../support/spark.js";

/** The rows of each table that `show` printed, sorted, with cells joined by commas. */
function tables(stdout) {
  const cells = (line) =>
    line
      .slice(1, -1)
      .split("|")
      .map((cell) => cell.trim())
      .join();
  return stdout
    .trim()
    .split("\n\n")
    .map((table) => table.split("\n").slice(3, -1).map(cells).sort());
}

t.test("npm start", { timeout: 300_000 }, async (t) => {
  const mark = randomUUID();
  const { code, stdout } = await run("npm", ["start", "--silent"], {
    env: { ...(await sparkEnv()), STARTED_BY: mark },
  });
  t.equal(code, 0);
  t.same(tables(stdout), [["hello Andy", "hello Justin", "hello Michael"]]);
  await eventually(
    () => processesWithVariable("STARTED_BY", mark).length === 0,
    "every process to end",
    10,
  );
});

t.test("one of each kind of function", { timeout: 300_000 }, async (t) => {
  const { code, stdout } = await run("npx", ["tsx", "examples/kinds.ts"], {
    env: await sparkEnv(),
  });
  t.equal(code, 0);
  t.same(tables(stdout), [
    ["1", "1", "2"],
    ["NORTH", "NORTH", "SOUTH"],
    ["10.0", "2.5", "5.0"],
    ["north,5.0", "south,4.0"],
    ["2.0", "4.0", "5.0"],
    ["north,jam", "north,tea", "north,tea", "south,bread"],
    ["tea"],
    ["north,0.2", "north,0.8", "south,1.0"],
    ["east,0,1", "north,2,1", "south,1,0"],
    ["2.0", "4.0", "8.0"],
    ["€2.00", "€4.00", "€8.00"],
  ]);
});
