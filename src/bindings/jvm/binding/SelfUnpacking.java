package sparknode.binding_BUILD;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.commons.io.FileUtils;
import org.apache.spark.SparkFiles;
import org.apache.spark.api.python.PythonFunction;
import org.apache.spark.util.Utils;

/**
 * A PythonFunction that unpacks the worker from the jar when an executor first asks for it. Added
 * files would not do: Spark 4 keeps them from a session's tasks. It is a proxy because the
 * interface's return types differ between Spark's lines. It also supplies the plain function, which
 * the planner can read without unpacking anything.
 */
final class SelfUnpacking implements InvocationHandler, Serializable {
  private static final long serialVersionUID = 1L;

  private final PythonFunction plain;
  private final String[] files;

  /** The form that takes a spare argument, or null. Only the driver's optimizer uses it. */
  final transient PythonFunction wrapped;

  SelfUnpacking(PythonFunction plain, String[] files, PythonFunction wrapped) {
    this.plain = plain;
    this.files = files;
    this.wrapped = wrapped;
  }

  PythonFunction asFunction() {
    Class<?>[] interfaces = {PythonFunction.class, Supplier.class};
    return (PythonFunction) Proxy.newProxyInstance(getClass().getClassLoader(), interfaces, this);
  }

  /** The same function, with no other form. */
  PythonFunction unwrapped() {
    return new SelfUnpacking(plain, files, null).asFunction();
  }

  /** Null for anything but a result of asFunction. */
  static SelfUnpacking behind(Object function) {
    if (function == null || !Proxy.isProxyClass(function.getClass())) return null;
    Object handler = Proxy.getInvocationHandler(function);
    return handler instanceof SelfUnpacking ? (SelfUnpacking) handler : null;
  }

  @Override
  public Object invoke(Object proxy, Method method, Object[] arguments) throws Exception {
    switch (method.getName()) {
      case "equals":
        SelfUnpacking other = behind(arguments[0]);
        return other != null && plain.equals(other.plain);
      case "get":
        return plain;
      case "envVars":
        return environment();
      case "pythonExec":
        File worker = worker();
        return worker.canExecute() ? worker.getPath() : "bash";
      case "command":
        // Of the functions that share a task, only the first is asked for its executable.
        unpack(files);
        return method.invoke(plain, arguments);
      default:
        return method.invoke(plain, arguments);
    }
  }

  private File worker() throws IOException {
    unpack(files);
    return new File(SparkFiles.get(plain.pythonExec()));
  }

  /** On a noexec mount, bash runs the launcher as its start-up file. */
  private Map<String, String> environment() throws IOException {
    Map<String, String> environment = new HashMap<>(plain.envVars());
    File worker = worker();
    if (!worker.canExecute()) {
      environment.put("BASH_ENV", "$SPARK_NODE_LAUNCHER");
      environment.put("SPARK_NODE_LAUNCHER", worker.getPath());
    }
    return environment;
  }

  private static synchronized void unpack(String[] names) throws IOException {
    for (String name : names) {
      Path target = Paths.get(SparkFiles.get(name));
      if (Files.exists(target)) continue;
      // The draft is private to its owner, and only a whole file gets the name.
      Path draft = Files.createTempFile(target.getParent(), name, ".draft");
      FileUtils.copyInputStreamToFile(open("sparknode/" + name), draft.toFile());
      draft.toFile().setExecutable(name.endsWith(".cjs"));
      Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
    }
  }

  private static InputStream open(String resource) {
    InputStream stream = Utils.getContextOrSparkClassLoader().getResourceAsStream(resource);
    if (stream != null) return stream;
    throw new IllegalStateException(
        "[ERR_FILE_NOT_FOUND] No jar on this executor holds "
            + resource
            + ". Give executors the same build as the driver, with --jars.");
  }
}
