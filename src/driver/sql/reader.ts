import { DataFrame } from "./data-frame.js";
import { SourceBuilder } from "./source-builder.js";

/**
 * What `spark.read` and `spark.readStream` give. Without a `schema`, Spark reads the source to
 * infer one, and the call blocks meanwhile.
 */
export class DataFrameReader extends SourceBuilder {
  /** `schema` is DDL. */
  schema(schema: string): this {
    return this.set("schema", schema);
  }

  /** A stream takes one path at most. */
  load(...paths: string[]): DataFrame {
    const args = paths.length > 1 ? [this.driver.gateway.seq(paths)] : paths;
    return new DataFrame(this.driver, this.java.call("load", ...args));
  }

  table(name: string): DataFrame {
    return new DataFrame(this.driver, this.java.call("table", name));
  }

  csv(...paths: string[]): DataFrame {
    return this.format("csv").load(...paths);
  }
  json(...paths: string[]): DataFrame {
    return this.format("json").load(...paths);
  }
  orc(...paths: string[]): DataFrame {
    return this.format("orc").load(...paths);
  }
  parquet(...paths: string[]): DataFrame {
    return this.format("parquet").load(...paths);
  }
  text(...paths: string[]): DataFrame {
    return this.format("text").load(...paths);
  }
}
