import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.Arrays;
import org.apache.spark.sql.SparkSession;

/** Prints the sorted rows of each query in a file, in which they end with semicolons. */
public class Queries {
  public static void main(String[] args) throws Exception {
    SparkSession spark = SparkSession.builder().getOrCreate();
    for (String query : new String(Files.readAllBytes(Paths.get(args[0]))).split(";")) {
      Object[] rows = spark.sql(query).collectAsList().toArray();
      String[] texts = new String[rows.length];
      for (int at = 0; at < rows.length; at++) texts[at] = rows[at].toString();
      Arrays.sort(texts);
      System.out.println("ROWS " + String.join("", texts));
    }
    try {
      spark
          .readStream()
          .format("rate")
          .load()
          .selectExpr("merged(value)")
          .writeStream()
          .format("noop")
          .outputMode("complete")
          .start()
          .awaitTermination(120000L);
    } catch (Exception error) {
      System.out.println("STREAM " + error.getMessage());
    }
    spark.stop();
  }
}
