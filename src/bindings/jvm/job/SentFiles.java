package sparknode.job_BUILD;

import java.io.File;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.net.URI;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.SparkConf;
import org.apache.spark.deploy.SparkHadoopUtil;
import org.apache.spark.util.Utils;

/**
 * What --files and --archives name. YARN and Kubernetes put them in a driver's working folder.
 * Elsewhere Spark fetches them only once there is a context, which is too late for the job's Node.
 */
final class SentFiles {
  private final SparkConf conf;
  private final File scratch;

  SentFiles(SparkConf conf, File scratch) {
    this.conf = conf;
    this.scratch = scratch;
  }

  void putInWorkingFolder() throws Exception {
    for (URI file : listed("spark.files")) {
      File target = new File(new File(file.getPath()).getName());
      if (!target.exists()) Files.createSymbolicLink(target.toPath(), fetch(file).toPath());
    }
    for (URI archive : listed("spark.archives")) {
      File target = new File(nameOf(archive));
      if (!target.exists()) Utils.unpack(fetch(archive), target);
    }
  }

  /** The file that a relative path names on an executor, or null if no archive or file gives it. */
  File find(String path) throws Exception {
    String normal = new File(path).toPath().normalize().toString();
    for (URI archive : listed("spark.archives", "spark.yarn.dist.archives")) {
      if (!normal.startsWith(nameOf(archive) + "/")) continue;
      Utils.unpack(fetch(archive), new File(scratch, nameOf(archive)));
      return new File(scratch, normal);
    }
    for (URI file : listed("spark.files", "spark.yarn.dist.files")) {
      if (normal.equals(nameOf(file))) return fetch(file);
    }
    return null;
  }

  private List<URI> listed(String... keys) {
    List<URI> found = new ArrayList<>();
    for (String key : keys) {
      for (String each : conf.get(key, "").split(",")) {
        if (!each.trim().isEmpty()) found.add(Utils.resolveURI(each.trim()));
      }
    }
    return found;
  }

  private static String nameOf(URI uri) {
    return uri.getFragment() != null ? uri.getFragment() : new File(uri.getPath()).getName();
  }

  private File fetch(URI uri) throws Exception {
    File local = new File(uri.getPath());
    if (uri.getScheme().matches("file|local")) {
      if (local.exists()) return local;
      throw new JobFailure(
          "[ERR_FILE_NOT_FOUND] The driver's host has no %s. In cluster mode, give --files and "
              + "--archives as URLs, or as paths that every worker has.",
          local);
    }
    scratch.mkdirs();
    File folder = Files.createTempDirectory(scratch.toPath(), "fetched").toFile();
    Object[] arguments = {
      uri.toString().split("#")[0], folder, local.getName(), conf, SparkHadoopUtil.get().conf()
    };
    // The type of its conf differs between Spark's lines.
    for (Method method : Utils.class.getMethods()) {
      try {
        if (method.getName().equals("doFetchFile")) return (File) method.invoke(null, arguments);
      } catch (InvocationTargetException error) {
        throw new JobFailure(
            "[ERR_FILE_NOT_FOUND] The driver cannot fetch %s (%s). Check --files and --archives.",
            local.getName(), error.getCause());
      }
    }
    throw new JobFailure(
        "[ERR_SPARK_VERSION] This build of Spark cannot fetch %s for the driver. Give it as a path.",
        local.getName());
  }
}
