package sparknode;

import java.io.File;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.SparkFiles;
import org.apache.spark.package$;
import org.apache.spark.sql.internal.SQLConf;
import scala.collection.JavaConverters;

/** The variables that carry Spark's version and the spark.node.* settings to the worker. */
final class WorkerEnvironment {
  private static final String EXECUTOR_ENV = "spark.executorEnv.";
  private static final String EXECUTABLE = "SPARK_NODE_EXECUTABLE";

  private WorkerEnvironment() {}

  static Map ofSession(Map manifest) {
    Map variables = (Map) manifest.get("settingVariables");
    Map refused = (Map) manifest.get("refusedSettings");
    Map settings = JavaConverters.mapAsJavaMap(SQLConf.get().getAllConfs());
    Map passedOn = new HashMap();
    Map own = new HashMap();
    own.put(manifest.get("versionVariable"), sparkVersion((List) manifest.get("sparkLines")));
    for (Object each : settings.keySet()) {
      String key = (String) each;
      if (key.startsWith(EXECUTOR_ENV)) {
        passedOn.put(key.substring(EXECUTOR_ENV.length()), settings.get(key));
      } else if (variables.containsKey(key)) {
        own.put(variables.get(key), settings.get(key));
      } else if (refused.containsKey(key)) {
        throw new IllegalArgumentException("[ERR_UNSUPPORTED_SETTING] " + refused.get(key));
      } else if (key.startsWith("spark.node.")) {
        throw new IllegalArgumentException(
            "[ERR_INVALID_SETTING] There is no setting " + key + ". spark-node's are "
                + String.join(", ", variables.keySet()) + ".");
      }
    }
    passedOn.putAll(own);
    return passedOn;
  }

  /** Spark 4 starts a worker in its session's folder, not where --archives unpacks Node. */
  static Map onExecutor(Map environment) {
    Map resolved = new HashMap(environment);
    String node = (String) environment.get(EXECUTABLE);
    if (node != null && node.contains("/") && !node.startsWith("/")) {
      File shipped = new File(SparkFiles.get(node));
      if (shipped.exists()) resolved.put(EXECUTABLE, shipped.getPath());
    }
    return resolved;
  }

  private static String sparkVersion(List lines) {
    String version = package$.MODULE$.SPARK_VERSION();
    for (Object line : lines) {
      if (version.startsWith(line + ".")) return version;
    }
    throw new IllegalStateException(
        "[ERR_SPARK_VERSION] This spark-node jar fits Spark " + lines + ", and this is Spark "
            + version + ". Build it again with a newer spark-node.");
  }
}
