package sparknode.job_BUILD;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.attribute.PosixFilePermissions;
import org.apache.spark.SparkConf;
import org.apache.spark.util.Utils;

/** A private folder with the jar's files, through which the JVM and Node also pass theirs. */
final class JobFolder {
  private static final int FORMAT = 1;
  private static final String IN_JAR = "/sparknode/job/";
  static final String START = "node_modules/start.cjs";
  private static final String[] FILES = {
    "job.json", "job.crate", "runtime.json", "runtime.crate", START
  };
  private static final ObjectMapper JSON = new ObjectMapper();

  final File path;

  private JobFolder(File path) {
    this.path = path;
  }

  static JobFolder unpack(SparkConf conf) throws IOException {
    checkFormat();
    JobFolder folder = new JobFolder(makeFolder(conf));
    Files.createDirectory(folder.file(START).toPath().getParent());
    for (String name : FILES) {
      try (InputStream bytes = open(name)) {
        Files.copy(bytes, folder.file(name).toPath());
      }
    }
    return folder;
  }

  File file(String name) {
    return new File(path, name);
  }

  /** In a file, the secret is on no command line, and the arguments pass through no locale. */
  void writeLaunch(Object launch) throws IOException {
    JSON.writeValue(file("launch.json"), launch);
  }

  /** What the job threw, if that is how it ended. */
  String lastError() throws IOException {
    File error = file("error.txt");
    if (!error.exists()) return "Its output is in the driver's log.";
    return new String(Files.readAllBytes(error.toPath()), StandardCharsets.UTF_8);
  }

  private static void checkFormat() throws IOException {
    try (InputStream bytes = open("job.json")) {
      JsonNode format = JSON.readTree(bytes).path("format");
      if (format.intValue() == FORMAT) return;
      throw new JobFailure(
          "[ERR_FORMAT_VERSION] The job is in format %s, and the first sparknode.Job on the class "
              + "path reads format %d. Give Spark one job jar.",
          format, FORMAT);
    }
  }

  /** The job's compiler and addons are run from it. Spark removes it as the JVM ends. */
  private static File makeFolder(SparkConf conf) throws IOException {
    String temporary = System.getProperty("java.io.tmpdir");
    String local = conf.get("spark.local.dir", temporary).split(",")[0];
    for (String parent : new String[] {temporary, local, "."}) {
      if (!new File(parent).canWrite()) continue;
      File folder = Utils.createTempDir(parent, "spark-node-job");
      Files.setPosixFilePermissions(folder.toPath(), PosixFilePermissions.fromString("rwx------"));
      File probe = Files.createFile(new File(folder, "probe").toPath()).toFile();
      if (probe.setExecutable(true) && probe.canExecute() && probe.delete()) return folder;
    }
    throw new JobFailure(
        "[ERR_INVALID_SETTING] The driver has nowhere to unpack the job: %s, spark.local.dir "
            + "and the working folder are read-only or on noexec mounts. Name another folder with "
            + "--driver-java-options -Djava.io.tmpdir=FOLDER.",
        temporary);
  }

  private static InputStream open(String name) {
    InputStream bytes = JobFolder.class.getResourceAsStream(IN_JAR + name);
    if (bytes != null) return bytes;
    throw new JobFailure(
        "[ERR_FILE_NOT_FOUND] The jar has no %s%s. Build it with spark-node build --job.",
        IN_JAR, name);
  }
}
