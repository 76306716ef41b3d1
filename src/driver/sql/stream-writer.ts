import { SparkNodeError } from "../../errors.js";
import { invalidArgument } from "../invalid-argument.js";
import { BatchSink, type BatchCallback } from "./batch-sink.js";
import { DataFrame } from "./data-frame.js";
import { SourceBuilder } from "./source-builder.js";
import { StreamingQuery } from "./streaming-query.js";

/** An interval is text such as "10 seconds". */
type Trigger = { readonly processingTime: string } | { readonly availableNow: true };

/** What `df.writeStream` gives. */
export class DataStreamWriter extends SourceBuilder {
  #callback: BatchCallback | undefined;

  /** As in Spark, the later of `format` and `foreachBatch` chooses the sink. */
  override format(source: string): this {
    this.#callback = undefined;
    return super.format(source);
  }

  /**
   * Calls `callback` on the driver with each micro-batch, one at a time. Spark commits the batch
   * when it resolves, and a rejection fails the query. After a restart the last may come again.
   */
  foreachBatch(callback: (df: DataFrame, batchId: bigint) => unknown): this {
    if (typeof callback !== "function") {
      throw invalidArgument(
        "foreachBatch() takes a function such as async (df, batchId) => {}",
        callback,
      );
    }
    this.#callback = (dataset, id) => callback(new DataFrame(this.driver, dataset), id);
    return this;
  }

  outputMode(mode: "append" | "complete" | "update"): this {
    return this.set("outputMode", mode);
  }
  queryName(name: string): this {
    return this.set("queryName", name);
  }
  partitionBy(...names: string[]): this {
    return this.set("partitionBy", this.driver.gateway.seq(names));
  }

  trigger(trigger: Trigger): this {
    const triggers = this.driver.gateway.class("org.apache.spark.sql.streaming.Trigger");
    const { processingTime, availableNow } = trigger as {
      processingTime?: string;
      availableNow?: true;
    };
    if (processingTime) return this.set("trigger", triggers.call("ProcessingTime", processingTime));
    if (availableNow) return this.set("trigger", triggers.call("AvailableNow"));
    throw invalidArgument(
      'trigger() takes { processingTime: "10 seconds" } or { availableNow: true }',
      trigger,
    );
  }

  /** The query runs in the background, for as long as the job does. */
  start(path?: string): StreamingQuery {
    const args = path === undefined ? [] : [path];
    if (!this.#callback) return new StreamingQuery(this.driver, this.java.call("start", ...args));
    if (path !== undefined) throw twoSinks("start(path)");
    const sink = new BatchSink(this.driver, this.#callback);
    const query = this.java.call("foreachBatch", sink.exchange).call("start");
    void sink.serve(query);
    return new StreamingQuery(this.driver, query, sink);
  }

  toTable(name: string): StreamingQuery {
    if (this.#callback) throw twoSinks("toTable()");
    return new StreamingQuery(this.driver, this.java.call("toTable", name));
  }
}

function twoSinks(method: string): SparkNodeError {
  return new SparkNodeError(
    "ERR_INVALID_ARGUMENT",
    `foreachBatch() is the query's sink, and ${method} names another. Call start() with no ` +
      "argument, and write the rows in the callback.",
  );
}
