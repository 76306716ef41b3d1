package sparknode.job_BUILD;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.launcher.JavaModuleOptions;
import org.slf4j.LoggerFactory;

/**
 * Spark starts every JVM with --add-opens flags, which Arrow needs, but for a standalone worker's
 * driver. This opens the same packages in a JVM that is running.
 */
final class JavaModules {
  private static final Pattern OPENS = Pattern.compile("--add-opens=([\\w.]+)/([\\w.]+)=");

  private JavaModules() {}

  static void open() {
    if (System.getProperty("java.specification.version").equals("1.8")) return;
    String flags = JavaModuleOptions.defaultModuleOptions();
    try {
      Class<?> layer = Class.forName("java.lang.ModuleLayer");
      Class<?> module = Class.forName("java.lang.Module");
      Object boot = layer.getMethod("boot").invoke(null);
      MethodType type = MethodType.methodType(void.class, String.class);
      MethodHandle open = trustedLookup().findVirtual(module, "implAddOpensToAllUnnamed", type);
      for (Matcher flag = OPENS.matcher(flags); flag.find(); ) {
        Object found = layer.getMethod("findModule", String.class).invoke(boot, flag.group(1));
        Optional<?> named = (Optional<?>) found;
        if (named.isPresent()) open.invokeWithArguments(named.get(), flag.group(2));
      }
    } catch (Throwable error) {
      LoggerFactory.getLogger("spark-node")
          .warn(
              "Java's packages could not be opened to Arrow ({}). If the job fails for that, "
                  + "submit it with --driver-java-options \"{}\".",
              error,
              flags);
    }
  }

  private static MethodHandles.Lookup trustedLookup() throws ReflectiveOperationException {
    Class<?> type = Class.forName("sun.misc.Unsafe");
    Field instance = type.getDeclaredField("theUnsafe");
    instance.setAccessible(true);
    Object unsafe = instance.get(null);
    Field lookup = MethodHandles.Lookup.class.getDeclaredField("IMPL_LOOKUP");
    Object base = type.getMethod("staticFieldBase", Field.class).invoke(unsafe, lookup);
    Object offset = type.getMethod("staticFieldOffset", Field.class).invoke(unsafe, lookup);
    return (MethodHandles.Lookup)
        type.getMethod("getObject", Object.class, long.class).invoke(unsafe, base, offset);
  }
}
