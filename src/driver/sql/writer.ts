import { runAction, type ActionOptions } from "../jvm/action.js";
import { SourceBuilder } from "./source-builder.js";

/** What `df.write` gives. The methods that write are actions. */
export class DataFrameWriter extends SourceBuilder {
  mode(mode: "append" | "overwrite" | "ignore" | "error" | "errorifexists"): this {
    return this.set("mode", mode);
  }
  partitionBy(...names: string[]): this {
    return this.set("partitionBy", this.driver.gateway.seq(names));
  }
  bucketBy(buckets: number, name: string, ...names: string[]): this {
    return this.set("bucketBy", buckets, name, this.driver.gateway.seq(names));
  }
  sortBy(name: string, ...names: string[]): this {
    return this.set("sortBy", name, this.driver.gateway.seq(names));
  }

  save(options?: ActionOptions): Promise<void>;
  save(path: string, options?: ActionOptions): Promise<void>;
  save(first?: string | ActionOptions, options?: ActionOptions): Promise<void> {
    return typeof first === "string"
      ? this.#write("save", [first], options)
      : this.#write("save", [], first);
  }
  saveAsTable(name: string, options?: ActionOptions): Promise<void> {
    return this.#write("saveAsTable", [name], options);
  }
  insertInto(name: string, options?: ActionOptions): Promise<void> {
    return this.#write("insertInto", [name], options);
  }
  csv(path: string, options?: ActionOptions): Promise<void> {
    return this.#write("csv", [path], options);
  }
  json(path: string, options?: ActionOptions): Promise<void> {
    return this.#write("json", [path], options);
  }
  orc(path: string, options?: ActionOptions): Promise<void> {
    return this.#write("orc", [path], options);
  }
  parquet(path: string, options?: ActionOptions): Promise<void> {
    return this.#write("parquet", [path], options);
  }
  text(path: string, options?: ActionOptions): Promise<void> {
    return this.#write("text", [path], options);
  }

  async #write(method: string, args: string[], options?: ActionOptions): Promise<void> {
    await runAction(this.driver, method, options, ({ call }) => call(this.java, method, ...args));
  }
}
