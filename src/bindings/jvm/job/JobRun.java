package sparknode.job_BUILD;

import java.io.File;
import java.lang.reflect.Constructor;
import java.net.InetAddress;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkContext$;
import org.apache.spark.SparkUserAppException;
import org.apache.spark.api.python.Py4JServer;
import scala.Option;

/** Runs the job in a Node of its own, as Spark runs a Python driver, and ends as the job did. */
public final class JobRun {
  /** The job sets this system property as it starts a session. */
  private static final String HAD_SESSION = "sparknode.hadSession";

  private JobRun() {}

  public static void run(String[] args) throws Exception {
    checkArguments(args);
    leaveJarWithDriver();
    SparkConf conf = new SparkConf();
    Place place = Place.of(conf);
    JobFolder folder = JobFolder.unpack(conf);
    SentFiles sent = new SentFiles(conf, folder.file("sent"));
    if (place == Place.STANDALONE_CLUSTER) {
      JavaModules.open();
      sent.putInWorkingFolder();
    }
    String node = NodeFinder.find(conf, sent);

    Py4JServer gateway = new Py4JServer(conf);
    int code = 1;
    gateway.start();
    try {
      Map<String, Object> launch = new LinkedHashMap<>();
      launch.put("args", args);
      launch.put("place", place);
      launch.put("host", InetAddress.getLoopbackAddress().getHostAddress());
      launch.put("port", gateway.getListeningPort());
      launch.put("secret", gateway.secret());
      folder.writeLaunch(launch);
      code = NodeProcess.run(node, folder, place);
    } finally {
      Option<SparkContext> context = SparkContext$.MODULE$.getActive();
      if (context.isDefined()) context.get().stop(code);
      gateway.shutdown();
    }
    end(code, place, folder);
  }

  /** Java has read them by its locale, and left this mark for each byte that it could not. */
  private static void checkArguments(String[] args) {
    String encoding = System.getProperty("sun.jnu.encoding", "UTF-8");
    for (String arg : args) {
      if (encoding.equals("UTF-8") || arg.indexOf('\uFFFD') < 0) continue;
      throw new JobFailure(
          "[ERR_INVALID_ARGUMENT] The driver's JVM reads its arguments as %s, and has lost "
              + "characters of \"%s\". Set LC_ALL=C.UTF-8 where the driver runs.",
          encoding, arg);
    }
  }

  /** spark-submit lists it among the jars that each executor fetches, and none has a use for it. */
  private static void leaveJarWithDriver() {
    String jars = System.getProperty("spark.jars");
    if (jars == null) return;
    String location = JobRun.class.getProtectionDomain().getCodeSource().getLocation().getPath();
    String ending = "/" + new File(location).getName();
    String[] all = jars.split(",");
    // It is listed last. A namesake from another folder is not ours to drop.
    if (all.length == 0 || !all[all.length - 1].endsWith(ending)) return;
    System.setProperty(
        "spark.jars", Arrays.stream(all).limit(all.length - 1).collect(Collectors.joining(",")));
  }

  private static void end(int code, Place place, JobFolder folder) throws Exception {
    // Nothing there turns an exception into an exit code, and a stray thread would keep the JVM.
    if (place == Place.STANDALONE_CLUSTER) System.exit(code);
    if (place == Place.YARN_CLUSTER) {
      // YARN shows the message to the submitter, who cannot see the driver's log.
      if (code != 0) throw new JobFailure("The job exited with %d. %s", code, folder.lastError());
      // YARN fails an application that never registered, which only a context does.
      if (!Boolean.getBoolean(HAD_SESSION)) {
        new SparkContext(new SparkConf().set("spark.scheduler.minRegisteredResourcesRatio", "0"))
            .stop();
      }
    }
    if (code == 0) return;
    // spark-submit exits with its code. Later lines have added a cause to the constructor.
    Constructor<?> exit = SparkUserAppException.class.getConstructors()[0];
    throw (Exception)
        exit.newInstance(Arrays.copyOf(new Object[] {code}, exit.getParameterCount()));
  }
}
