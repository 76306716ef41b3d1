import { pipeline } from "@huggingface/transformers";
import { SparkSession, udf } from "spark-node";

const extractor = await pipeline("feature-extraction", "Xenova/all-MiniLM-L6-v2");

const embed = udf(async (text: string) => {
  const output = await extractor(text, { pooling: "mean", normalize: true });
  return output.data as Float32Array;
}, "array<float>");

const spark = await SparkSession.builder().appName("embeddings").getOrCreate();
const texts = ["The cat sat on the mat", "A kitten rests on a rug", "Interest rates rose in May"];
const notes = spark.createDataFrame(
  texts.map((text) => ({ text })),
  "text string",
);
for (const row of await notes.select("text", embed("text").as("embedding")).collect()) {
  console.log(JSON.stringify(row));
}
await spark.stop();
