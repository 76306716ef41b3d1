import { mkdirSync, mkdtempSync, renameSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "./scratch.js";

const scratch = scratchFolder();
const STATE = "org.apache.spark.sql.execution.streaming.state";
export const STORE_SETTING = "spark.sql.streaming.stateStore.providerClass";
export const STORES = {
  hdfs: `${STATE}.HDFSBackedStateStoreProvider`,
  rocksdb: `${STATE}.RocksDBStateStoreProvider`,
};

/** A folder of JSON files to stream from, and a checkpoint for it. */
export function fileStream(spark, schema, folder = mkdtempSync(join(scratch, "stream-"))) {
  const input = join(folder, "input");
  const checkpoint = join(folder, "checkpoint");
  mkdirSync(input, { recursive: true });
  let files = 0;
  return {
    folder,
    input,
    checkpoint,
    add(...rows) {
      writeFileSync(join(folder, "draft"), rows.map((row) => JSON.stringify(row)).join("\n"));
      // Spark takes files in the order of their times, which quick writes may share.
      utimesSync(join(folder, "draft"), files + 1, files + 1);
      renameSync(join(folder, "draft"), join(input, `${files++}.json`));
    },
    read: () => spark.readStream.schema(schema).option("maxFilesPerTrigger", 1).json(input),
    start: (frame, callback, mode = "update") =>
      frame.writeStream
        .outputMode(mode)
        .option("checkpointLocation", checkpoint)
        .foreachBatch(callback)
        .start(),
    /** Runs a query over what has been added, and gives its rows. */
    async drain(frame, mode = "update") {
      const rows = [];
      const query = this.start(frame, async (df) => rows.push(...(await df.collect())), mode);
      await query.processAllAvailable().finally(() => query.stop());
      return rows;
    },
  };
}

/** A promise, with the function that resolves it. */
export function gate() {
  let open;
  const opened = new Promise((resolve) => (open = resolve));
  return { open, opened };
}
