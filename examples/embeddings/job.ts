import { pipeline } from "@huggingface/transformers";
import { SparkSession, batchUdf } from "spark-node";

const extractor = await pipeline("feature-extraction", "Xenova/all-MiniLM-L6-v2");

const embed = batchUdf(
  async (texts: string[]) => {
    const output = await extractor(texts, { pooling: "mean", normalize: true });
    return output.tolist() as number[][];
  },
  "array<float>",
  { size: 32, concurrency: 1 },
);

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
