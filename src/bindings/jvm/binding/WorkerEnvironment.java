package sparknode.binding_BUILD;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.package$;
import org.apache.spark.sql.internal.SQLConf;
import scala.collection.JavaConverters;

/** The variables that carry Spark's version and the spark.node.* settings to the worker. */
final class WorkerEnvironment {
  private static final String EXECUTOR_ENV = "spark.executorEnv.";

  /** The planner reads it, so it holds for jars that do not know it. */
  private static final String OPERATOR = "spark.node.operator";

  private WorkerEnvironment() {}

  static Map<String, String> ofSession(Manifest manifest) {
    Map<String, String> own = new HashMap<>();
    own.put(manifest.versionVariable, sparkVersion(manifest.sparkLines));
    Map<String, String> settings = JavaConverters.mapAsJavaMap(SQLConf.get().getAllConfs());
    Map<String, String> passedOn = new HashMap<>();
    for (String key : settings.keySet()) {
      if (key.startsWith(EXECUTOR_ENV)) {
        passedOn.put(key.substring(EXECUTOR_ENV.length()), settings.get(key));
      } else if (manifest.settingVariables.containsKey(key)) {
        own.put(manifest.settingVariables.get(key), settings.get(key));
      } else if (manifest.refusedSettings.containsKey(key)) {
        throw new IllegalArgumentException(
            "[ERR_UNSUPPORTED_SETTING] " + manifest.refusedSettings.get(key));
      } else if (key.startsWith("spark.node.") && !key.equals(OPERATOR)) {
        throw new IllegalArgumentException(
            String.format(
                "[ERR_INVALID_SETTING] There is no setting %s. spark-node's are %s.",
                key, String.join(", ", manifest.settingVariables.keySet())));
      }
    }
    passedOn.putAll(own);
    return passedOn;
  }

  private static String sparkVersion(List<String> lines) {
    String version = package$.MODULE$.SPARK_VERSION();
    if (version.contains("-preview")) {
      throw new IllegalStateException(
          String.format(
              "[ERR_SPARK_VERSION] Spark %s is a preview, whose classes and worker protocol differ "
                  + "from the release's. Use a release.",
              version));
    }
    if (lines.stream().anyMatch(line -> version.startsWith(line + "."))) return version;
    throw new IllegalStateException(
        String.format(
            "[ERR_SPARK_VERSION] This spark-node jar fits Spark %s, and this is Spark %s. Build it "
                + "again with a newer spark-node.",
            lines, version));
  }
}
