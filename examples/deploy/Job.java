import static org.apache.spark.sql.functions.expr;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.SparkSession;

public class Job {
  public static void main(String[] args) {
    SparkSession spark = SparkSession.builder().getOrCreate();
    Dataset<?> people = spark.sql("SELECT word AS name FROM words('Michael Andy')");
    people.select(expr("greet(name)")).show();
    people.select(expr("longest(name)")).show();
    spark.stop();
  }
}
