package sparknode.binding_BUILD;

import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Arrays;
import org.apache.spark.unsafe.Platform;

/**
 * Reaches what Spark's lines declare differently, so that one jar links on all of them. The
 * overload that takes the most of the leading arguments is used, and the rest are dropped.
 */
final class Reflection {
  private Reflection() {}

  static Object construct(Class<?> type, Object... arguments) {
    return invoke(type.getConstructors(), type.getName(), null, arguments);
  }

  static Object call(Object target, String name, Object... arguments) {
    return invoke(target.getClass().getMethods(), name, target, arguments);
  }

  private static Object invoke(Executable[] all, String name, Object target, Object[] arguments) {
    Executable best = null;
    for (Executable each : all) {
      boolean isLonger = best == null || each.getParameterCount() > best.getParameterCount();
      if (each.getName().equals(name) && isLonger && accepts(each, arguments)) best = each;
    }
    if (best == null) {
      throw new IllegalStateException(
          "[ERR_SPARK_VERSION] This build of Spark has no "
              + name
              + " that spark-node knows. "
              + "Use an Apache Spark release, or upgrade spark-node.");
    }
    Object[] taken = Arrays.copyOf(arguments, best.getParameterCount());
    try {
      return target == null
          ? ((Constructor<?>) best).newInstance(taken)
          : ((Method) best).invoke(target, taken);
    } catch (InvocationTargetException error) {
      // Spark's own errors must reach the user as they are, and some of them are checked.
      Platform.throwException(error.getCause());
      return null;
    } catch (ReflectiveOperationException error) {
      throw new IllegalStateException(error);
    }
  }

  private static boolean accepts(Executable executable, Object[] arguments) {
    Class<?>[] types = executable.getParameterTypes();
    if (types.length > arguments.length) return false;
    for (int index = 0; index < types.length; index++) {
      Object argument = arguments[index];
      boolean fits = argument == null || types[index].isInstance(argument);
      if (!fits && !types[index].isPrimitive()) return false;
    }
    return true;
  }
}
