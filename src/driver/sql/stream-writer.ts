import { invalidArgument } from "../invalid-argument.js";
import { SourceBuilder } from "./source-builder.js";
import { StreamingQuery } from "./streaming-query.js";

/** An interval is text such as "10 seconds". */
type Trigger = { readonly processingTime: string } | { readonly availableNow: true };

/** What `df.writeStream` gives. */
export class DataStreamWriter extends SourceBuilder {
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
    return new StreamingQuery(this.driver, this.java.call("start", ...args));
  }

  toTable(name: string): StreamingQuery {
    return new StreamingQuery(this.driver, this.java.call("toTable", name));
  }
}
