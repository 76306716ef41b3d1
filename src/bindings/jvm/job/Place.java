package sparknode.job_BUILD;

import org.apache.spark.SparkConf;

/** Where Spark has started the driver. */
enum Place {
  CLIENT,
  STANDALONE_CLUSTER,
  YARN_CLUSTER,
  KUBERNETES_CLUSTER;

  static Place of(SparkConf conf) {
    // A driver's pod runs spark-submit again, in client mode.
    if (conf.getBoolean("spark.kubernetes.submitInDriver", false)) return KUBERNETES_CLUSTER;
    if (!conf.get("spark.submit.deployMode", "client").equals("cluster")) return CLIENT;
    return conf.get("spark.master", "").equals("yarn") ? YARN_CLUSTER : STANDALONE_CLUSTER;
  }
}
