package sparknode.job_BUILD;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.io.IOUtils;
import org.apache.spark.SparkConf;
import org.slf4j.LoggerFactory;

/** The driver runs the executors' Node if its host can, and else the one on its PATH. */
final class NodeFinder {
  private static final String SETTING = "spark.node.executable";
  private static final Pattern VERSION = Pattern.compile("(?m)^v(\\d+)\\.(\\d+)\\.\\d+");

  private NodeFinder() {}

  static String find(SparkConf conf, SentFiles sent) throws Exception {
    String named = conf.get(SETTING, "node");
    String first = locate(named, sent);
    String problem = problemWith(first);
    if (problem == null) return first;
    if (!named.equals("node") && problemWith("node") == null) {
      LoggerFactory.getLogger("spark-node")
          .warn("The driver runs the node on its PATH, and not {} ({}).", named, problem);
      return "node";
    }
    throw new JobFailure(
        "[%s] The driver's host cannot run the job with \"%s\" (%s; PATH is %s). Install Node "
            + "20.19, 22.12 or newer there, or send it with --archives NODE.tar.gz#node and "
            + "--conf %s=./node/PATH/bin/node.",
        VERSION.matcher(problem).find() ? "ERR_NODE_VERSION" : "ERR_NODE_NOT_FOUND",
        named,
        problem,
        System.getenv("PATH"),
        SETTING);
  }

  private static String locate(String named, SentFiles sent) throws Exception {
    File file = new File(named);
    if (file.isAbsolute() || !named.contains("/")) return named;
    File fetched = file.exists() ? null : sent.find(named);
    return (fetched == null ? file : fetched).getAbsolutePath();
  }

  /** Null if it runs, and is new enough. */
  private static String problemWith(String node) throws InterruptedException {
    try {
      Process process = new ProcessBuilder(node, "--version").redirectErrorStream(true).start();
      process.getOutputStream().close();
      String output = IOUtils.toString(process.getInputStream(), StandardCharsets.UTF_8).trim();
      Matcher version = VERSION.matcher(output);
      if (process.waitFor() != 0 || !version.find()) return "it says: " + output;
      int major = Integer.parseInt(version.group(1));
      int minor = Integer.parseInt(version.group(2));
      boolean isNewEnough = major > 22 || major == 22 && minor >= 12 || major == 20 && minor >= 19;
      return isNewEnough ? null : version.group() + " is too old";
    } catch (IOException error) {
      if (!new File(node).isFile()) return "there is no such program";
      return "the file lacks its execute bit, which a .tar.gz keeps, or is for another machine";
    }
  }
}
