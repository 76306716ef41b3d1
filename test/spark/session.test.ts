// Runs every suite in one Spark session. SUITE is a pattern that chooses among them.
import { readdirSync } from "node:fs";
import t from "tap";
import { sparkRelease, startSession } from "../support/spark.js";

// A host zone that no suite gives the session, so that any use of it shows.
process.env.TZ = "Asia/Tokyo";

const folder = new URL("suites/", import.meta.url);
const chosen = new RegExp(process.env.SUITE ?? "");
const suites = readdirSync(folder).filter((name) => name.endsWith(".ts") && chosen.test(name));

const spark = await startSession({ "spark.sql.session.timeZone": "UTC" });
t.plan(suites.length + 1);
t.teardown(() => spark.stop());
t.ok(suites.length > 0 && spark.version.startsWith(sparkRelease), `Spark ${spark.version}`);

for (const name of suites) {
  const { default: suite } = await import(new URL(name, folder).href);
  await t.test(name, { timeout: 600_000 }, (t) => suite(t, spark));
}
