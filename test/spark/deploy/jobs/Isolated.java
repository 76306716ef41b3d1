import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Reads a file of each origin in sessions that Spark 4 isolates, and then runs the example. */
public class Isolated {
  public static void main(String[] args) {
    SparkSession spark = SparkSession.builder().getOrCreate();
    read(spark, "note.txt");
    read(spark, "box/inner.txt");
    spark.sparkContext().addFile("late.txt");
    read(spark, "late.txt");
    SparkSession other = spark.newSession();
    other.sql("ADD FILE own.txt");
    for (String name : new String[] {"note.txt", "box/inner.txt", "late.txt", "own.txt"}) {
      read(other, name);
    }
    Job.main(args);
  }

  private static void read(SparkSession session, String name) {
    String query = "SELECT max(readText('" + name + "')) FROM range(0, 2, 1, 2)";
    System.out.println("READ " + ((Row) session.sql(query).first()).getString(0));
  }
}
