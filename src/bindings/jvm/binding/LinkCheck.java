package sparknode.binding_BUILD;

import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * The JVM links a call when it first makes it, which may be in the middle of a job. This resolves
 * at once all that the classes of one package use, and throws at the first thing that is missing.
 */
final class LinkCheck {
  private static final Pattern NOT_SPARKS = Pattern.compile("java\\.|scala\\.|\\[");

  private final ClassLoader loader;
  private final String scope;
  private final Set<String> seen = new HashSet<>();

  LinkCheck(ClassLoader loader, String scope) {
    this.loader = loader;
    this.scope = scope;
  }

  static String fileOf(String className) {
    return className.replace('.', '/') + ".class";
  }

  /** Checks a class, and those in the package that it leads to. */
  void check(String className) throws IOException, ReflectiveOperationException {
    if (!className.startsWith(scope) || !seen.add(className)) return;
    checkComplete(Class.forName(className, false, loader));
    ConstantPool pool;
    try (InputStream bytes = loader.getResourceAsStream(fileOf(className))) {
      pool = new ConstantPool(bytes);
    }
    for (ConstantPool.Member member : pool.members()) {
      boolean isSparks = !NOT_SPARKS.matcher(member.owner).lookingAt();
      if (isSparks && seen.add(member.owner + member.name + member.descriptor)) resolve(member);
    }
    for (String other : pool.classes()) check(other);
  }

  private static void checkComplete(Class<?> type) {
    if (Modifier.isAbstract(type.getModifiers())) return;
    for (Method method : type.getMethods()) {
      if (Modifier.isAbstract(method.getModifiers())) {
        throw new AbstractMethodError(method.toString());
      }
    }
  }

  /** Listing a class's methods would load all that they name, some of which Spark leaves out. */
  private void resolve(ConstantPool.Member member) throws ReflectiveOperationException {
    Class<?> owner = Class.forName(member.owner, false, loader);
    boolean isField = !member.descriptor.startsWith("(");
    MethodType type =
        MethodType.fromMethodDescriptorString((isField ? "()" : "") + member.descriptor, loader);
    MethodHandles.Lookup lookup = MethodHandles.lookup();
    try {
      if (isField) lookup.findGetter(owner, member.name, type.returnType());
      else if (member.name.equals("<init>")) lookup.findConstructor(owner, type);
      else lookup.findVirtual(owner, member.name, type);
    } catch (IllegalAccessException found) {
      // It is there, though static or not public.
    }
  }
}
