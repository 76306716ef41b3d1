import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { taskContext, udf } from "spark-node";
import { scratchFolder } from "../../support/scratch.js";
import { pidIn } from "./stopping.js";

const ROWS = 400_000;
const PARTITIONS = 8;

/** With retries on, a job's result is that of an undisturbed run, whatever is killed under it. */
export async function kills(t, { spark, killDaemon }) {
  const checksum = (frame) => frame.selectExpr("count(*) n", "sum(hash(id, r)) h").collect();
  const ids = spark.range(0, ROWS, 1, PARTITIONS);
  const expected = await checksum(ids.selectExpr("id", "concat('r', id) r"));

  // Each first attempt is killed from a timer or in a call, at a row that a seeded hash chooses.
  const retried = spark.accumulator();
  const size = ROWS / PARTITIONS;
  const doomed = udf((id) => {
    const { attemptNumber, partitionId } = taskContext();
    const row = Number(id) % size;
    if (attemptNumber > 0 && row === 0) retried.add(1);
    if (attemptNumber === 0 && row === ((partitionId + 1) * 2_654_435_761) % size) {
      const kill = () => process.kill(process.pid, "SIGKILL");
      if (partitionId % 2) kill();
      else setImmediate(kill);
    }
    return `r${id}`;
  }, "string");
  t.strictSame(await checksum(ids.select("id", doomed("id").as("r"))), expected, "workers killed");
  t.equal(retried.value, PARTITIONS);

  const halfway = join(scratchFolder(), "halfway");
  const stalling = udf((id) => {
    if (id === 125_000n && !existsSync(halfway)) {
      writeFileSync(halfway, `${process.pid}\n`);
      for (;;);
    }
    return `r${id}`;
  }, "string");
  const running = checksum(ids.select("id", stalling("id").as("r")));
  await killDaemon(await pidIn(halfway));
  t.strictSame(await running, expected, "the daemon killed");
}
