package sparknode.binding_BUILD;

import java.io.File;
import java.io.IOException;
import org.apache.spark.package$;
import org.apache.spark.sql.SparkSessionExtensions;
import org.slf4j.LoggerFactory;
import scala.util.Properties;

/** Finds the operator that was compiled for this Spark line, and adds it to a session. */
public final class Operator {
  /** Null if it cannot run here. */
  private static final Object HOOKS = load();

  /** For a .zip and a TypeScript job, which make an instance through Py4J. */
  public boolean install(Object session, String jar) {
    if (HOOKS != null) Reflection.call(HOOKS, "install", session, new File(jar));
    return HOOKS != null;
  }

  /** An aggregate's UserDefinedPythonFunction, made to behave as a built-in does if it can be. */
  public Object aggregate(Object function) {
    return HOOKS == null ? function : Reflection.call(HOOKS, "aggregate", function);
  }

  static boolean inject(SparkSessionExtensions extensions) {
    if (HOOKS != null) Reflection.call(HOOKS, "inject", extensions);
    return HOOKS != null;
  }

  private static Object load() {
    String spark = package$.MODULE$.SPARK_VERSION();
    String scala = Properties.versionNumberString();
    String scope = "org.apache.spark.sql.sparknode_" + lineOf(spark) + lineOf(scala) + "BUILD.";
    String hooks = scope + "Hooks$";
    ClassLoader loader = Operator.class.getClassLoader();
    String reason = "it has no build for them";
    try {
      if (loader.getResource(LinkCheck.fileOf(hooks)) != null) {
        new LinkCheck(loader, scope).check(hooks);
        return Class.forName(hooks, true, loader).getField("MODULE$").get(null);
      }
    } catch (IOException | ReflectiveOperationException | LinkageError error) {
      reason = "it does not link (" + error + ")";
    }
    LoggerFactory.getLogger("spark-node")
        .warn(
            "spark-node's operator cannot run on Spark {} with Scala {}: {}. Functions run on "
                + "Spark's own operators, which are slower. There an aggregateUdf's merge is unused, and "
                + "over no rows it gives no row, or null in a subquery. An Apache Spark release "
                + "avoids this.",
            spark,
            scala,
            reason);
    return null;
  }

  /** "4_3_" for "4.3.1". */
  private static String lineOf(String version) {
    return version.replaceFirst("^(\\d+)\\.(\\d+).*", "$1_$2_");
  }
}
