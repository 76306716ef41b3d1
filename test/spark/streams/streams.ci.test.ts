import { join } from "node:path";
import t from "tap";
import { scratchFolder } from "../../support/scratch.js";
import { startSession } from "../../support/spark.js";
import { callbacks } from "./callbacks.js";
import { restarts, storedCheckpoints } from "./recovery.js";
import { state } from "./state.js";

const spark = await startSession({
  "spark.master": "local[2,2]",
  "spark.driver.extraJavaOptions": `-Dderby.stream.error.file=${join(scratchFolder(), "derby.log")}`,
});
t.teardown(() => spark.stop());

// SUITE is a pattern that chooses among them.
for (const [name, test] of Object.entries({ callbacks, state, storedCheckpoints, restarts })) {
  if (name.match(process.env.SUITE ?? ""))
    t.test(name, { timeout: 600_000 }, (t) => test(t, spark));
}
