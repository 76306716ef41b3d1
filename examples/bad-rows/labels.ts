import { SparkSession, callSignal, udf } from "spark-node";

const [service, input, output] = process.argv.slice(2);

const label = udf(
  async (text: string) => {
    const response = await fetch(service, { method: "POST", body: text, signal: callSignal() });
    const body = await response.text();
    if (response.ok) return body;
    throw Object.assign(new Error(body), { status: response.status });
  },
  "string",
  {
    name: "label",
    concurrency: 32,
    rateLimit: 200,
    timeout: 2000,
    retries: 8,
    retryIf: (error) => error.status !== 400,
    onError: "capture",
    maxErrorRate: 0.05,
  },
);

const spark = await SparkSession.builder().appName("labels").getOrCreate();
await spark.read.text(input).withColumn("label", label("value")).write.json(output);
await spark.stop();
