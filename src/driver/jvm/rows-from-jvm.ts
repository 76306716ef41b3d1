import { batchDecoder } from "../../columns/batch-decoder.js";
import { batchEncoder } from "../../columns/batch-encoder.js";
import type { Batch } from "../../columns/batch.js";
import type { ArrowMessage } from "../../protocol/arrow-message.js";
import { readArrowMessage, readArrowStream } from "../../protocol/arrow-stream.js";
import { ByteQueue } from "../../protocol/byte-queue.js";
import { withinLimit } from "../../protocol/limits.js";
import { parseWhole, readBytes, readInt, type Parser } from "../../protocol/wire-reader.js";
import { encodeInt } from "../../protocol/wire-writer.js";
import type { StructField } from "../../types/data-type.js";
import type { JavaObject } from "../gateway/gateway.js";
import { openServed, servedBy } from "../gateway/served-socket.js";
import type { Action } from "./action.js";
import { arrowOptions } from "./arrow-options.js";
import type { Driver } from "./driver.js";
import { schemaOf } from "./spark-types.js";

const NEXT_PARTITION = 1;
const PARTITION_FOLLOWS = 1;
const END_OF_PARTITION = -1;

/** All of a Dataset's batches, in order. */
export async function collectBatches(
  driver: Driver,
  action: Action,
  dataset: JavaObject,
): Promise<{ fields: readonly StructField[]; batches: Batch[] }> {
  const [served, server] = servedBy(await action.call(dataset, "collectAsArrowToPython"));
  const bytes = await action.wait(driver.thread.call("download", served));
  await action.call(server, "getResult");

  // The stream has the batches as their tasks ended. Their places in it follow, in row order.
  const queue = new ByteQueue();
  queue.push(Buffer.from(bytes));
  const messages: ArrowMessage[] = [];
  for (let next; (next = parseWhole(readArrowMessage(queue)));) messages.push(next);
  const [schema, ...batches] = messages;
  const decoder = batchDecoder(schema);
  const nextInt = (): number => parseWhole(readInt(queue));
  const order = Array.from({ length: Math.min(nextInt(), batches.length) }, nextInt);
  return { fields: decoder.fields, batches: order.map((place) => decoder.decode(batches[place])) };
}

/** A Dataset's batches. Spark computes each partition when the one before it has been read. */
export async function* streamBatches(
  driver: Driver,
  action: Action,
  dataset: JavaObject,
): AsyncGenerator<Batch> {
  await shareSqlSettings(driver, action);
  const rdd = await action.call(dataset, "toArrowBatchRdd");
  const pythonRdd = driver.gateway.class("org.apache.spark.api.python.PythonRDD");
  const [served, server] = servedBy(
    await action.call(pythonRdd, "toLocalIteratorAndServe", rdd, false),
  );
  // These batches come with no schema message.
  const { schemaMessage } = batchEncoder(schemaOf(dataset).fields, arrowOptions(driver));
  const decoder = batchDecoder(readArrowStream(schemaMessage)[0]);

  const reader = await openServed(served);
  try {
    for (;;) {
      reader.socket.write(encodeInt(NEXT_PARTITION));
      if ((await action.wait(reader.read(readInt))) !== PARTITION_FOLLOWS) break;
      for (let bytes; (bytes = await action.wait(reader.read(readBatchBytes)));) {
        yield decoder.decode(readArrowStream(bytes)[0]);
      }
    }
  } finally {
    reader.socket.destroy();
  }
  await action.call(server, "getResult");
}

function* readBatchBytes(queue: ByteQueue): Parser<Buffer | undefined> {
  const length = yield* readInt(queue);
  if (length === END_OF_PARTITION) return undefined;
  return yield* readBytes(queue, withinLimit(length, "bytes in an Arrow batch"));
}

/** Tasks read SQL settings from their job's properties, which only a Dataset's own actions set. */
async function shareSqlSettings({ session, context }: Driver, action: Action): Promise<void> {
  const settings = session.call("conf").call("getAll").call("iterator");
  while (settings.call<boolean>("hasNext")) {
    const setting = settings.call("next");
    const key = setting.call<string>("_1");
    if (key.startsWith("spark.sql.")) {
      await action.call(context, "setLocalProperty", key, setting.call<string>("_2"));
    }
  }
}
