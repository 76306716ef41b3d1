import udfs
from pyspark.sql import SparkSession

spark = SparkSession.builder.getOrCreate()
people = spark.sql("VALUES ('Michael', 'red'), ('Andy', 'red') AS people(name, team)")

people.select(udfs.greet("name")).show()
people.groupBy("team").agg(udfs.longest("name")).show()
udfs.summarise(people.groupBy("team")).show()

udfs.register(spark)
spark.sql("SELECT greet(word) FROM words('Justin Berta')").show()
