import org.apache.spark.sql.SparkSession
import org.apache.spark.sql.functions.{call_function, col, lit}

object ScalaJob {
  def main(args: Array[String]): Unit = {
    val spark = SparkSession.builder().getOrCreate()
    val people = spark.sql("SELECT word AS name FROM words('Michael Andy')").repartition(1)
    people.select(call_function("greet", col("name"))).show()
    people.select(call_function("longest", col("name"))).show()
    println(people.select(call_function("surroundings", lit(args(0)))).head().getString(0))
    spark.stop()
  }
}
