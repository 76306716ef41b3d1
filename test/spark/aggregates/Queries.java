import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.stream.Collectors;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Prints the sorted rows of each query in a file, in which they end with semicolons. */
public class Queries {
  public static void main(String[] args) throws Exception {
    SparkSession spark = SparkSession.builder().getOrCreate();
    for (String query : Files.readString(Paths.get(args[0])).split(";")) {
      String rows =
          spark.sql(query).collectAsList().stream()
              .map(Row::toString)
              .sorted()
              .collect(Collectors.joining());
      System.out.println("ROWS " + rows);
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
          .awaitTermination(120_000);
    } catch (Exception error) {
      System.out.println("STREAM " + error.getMessage());
    }
    spark.stop();
  }
}
