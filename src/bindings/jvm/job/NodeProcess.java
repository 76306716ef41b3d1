package sparknode.job_BUILD;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.apache.spark.util.ShutdownHookManager;
import scala.runtime.AbstractFunction0;
import scala.runtime.BoxedUnit;

/** The job's Node, which ends with this JVM however that ends. */
final class NodeProcess {
  private static final int STOP_GRACE_SECONDS = 5;
  private static final int TERMINATED = 143;

  /** Above Spark's own hooks, so that the job still has its files and its context. */
  private static final int HOOK_PRIORITY = 75;

  /** Its input ends without a line only if the JVM was killed. A busy job would never notice. */
  private static final String WATCHDOG =
      "trap '' HUP INT TERM; read -r _ && exit; kill -9 \"$(cat \"$1/pid\")\"; rm -rf \"$1\"";

  private NodeProcess() {}

  /** Gives the exit code. The job's input and output are the driver's. */
  static int run(String node, JobFolder folder, Place place)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(node);
    // YARN counts address space, of which each WebAssembly memory would reserve 10 GB.
    if (place == Place.YARN_CLUSTER) command.add("--disable-wasm-trap-handler");
    command.add(folder.file(JobFolder.START).getPath());

    Process watchdog =
        new ProcessBuilder("/bin/sh", "-c", WATCHDOG, "spark-node-watchdog", folder.path.getPath())
            .start();
    Process job = new ProcessBuilder(command).inheritIO().start();
    ShutdownHookManager.addShutdownHook(
        HOOK_PRIORITY,
        new AbstractFunction0<BoxedUnit>() {
          @Override
          public BoxedUnit apply() {
            stop(job, watchdog);
            return BoxedUnit.UNIT;
          }
        });
    try {
      int code = job.waitFor();
      // A job that handles the signal may exit with 0, though it has not finished.
      return code == 0 && ShutdownHookManager.inShutdown() ? TERMINATED : code;
    } finally {
      stop(job, watchdog);
    }
  }

  private static synchronized void stop(Process job, Process watchdog) {
    try (OutputStream dismissal = watchdog.getOutputStream()) {
      job.destroy();
      if (!job.waitFor(STOP_GRACE_SECONDS, TimeUnit.SECONDS)) job.destroyForcibly();
      dismissal.write('\n');
    } catch (IOException | InterruptedException dismissedOrHurried) {
      job.destroyForcibly();
    }
  }
}
