package sparknode.binding_BUILD;

import java.util.Map;
import java.util.TreeMap;
import org.apache.spark.sql.SparkSessionExtensions;
import org.apache.spark.sql.SparkSessionExtensionsProvider;
import org.apache.spark.sql.catalyst.FunctionIdentifier;
import scala.Option;
import scala.collection.Iterator;
import scala.runtime.AbstractFunction1;
import scala.runtime.BoxedUnit;

/**
 * A jar of the first release that comes first supplies sparknode.Extensions, whose classes know no
 * operator and cannot tell workers apart. Spark finds this class as a service, in whatever order
 * the jars are, and it registers those functions again.
 */
public final class Takeover extends AbstractFunction1<SparkSessionExtensions, BoxedUnit>
    implements SparkSessionExtensionsProvider {
  private static final String FIRST_BUILDER = "sparknode.FunctionBuilder";

  @Override
  public BoxedUnit apply(SparkSessionExtensions extensions) {
    if (sourceOf(FIRST_BUILDER).equals(sourceOf("sparknode.Extensions"))
        && Operator.inject(extensions)) {
      Reflection.call(extensions, "injectCheckRule", new BeforeAnalysis());
    }
    return BoxedUnit.UNIT;
  }

  /** The jar that supplies a class, or "null". */
  private static String sourceOf(String className) {
    String file = LinkCheck.fileOf(className);
    return String.valueOf(Takeover.class.getClassLoader().getResource(file)).replace(file, "");
  }

  /** Spark asks for its check rules once a session has its functions, and before it uses any. */
  private static final class BeforeAnalysis extends AbstractFunction1<Object, Object> {
    @Override
    public Object apply(Object session) {
      Object registry =
          Reflection.call(Reflection.call(session, "sessionState"), "functionRegistry");
      Map<String, FunctionIdentifier> names = registeredByFirstRelease(registry);
      if (!names.isEmpty()) {
        for (FunctionBuilder builder : Manifests.functions()) {
          FunctionIdentifier name = names.get(builder.name());
          if (name == null) continue;
          Option<?> info = (Option<?>) Reflection.call(registry, "lookupFunction", name);
          Reflection.call(registry, "registerFunction", name, info.get(), builder);
        }
      }
      return new NoCheck();
    }
  }

  private static Map<String, FunctionIdentifier> registeredByFirstRelease(Object registry) {
    Map<String, FunctionIdentifier> names = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    Object listed = Reflection.call(registry, "listFunction");
    Iterator<?> all = (Iterator<?>) Reflection.call(listed, "iterator");
    while (all.hasNext()) {
      FunctionIdentifier name = (FunctionIdentifier) all.next();
      Option<?> builder = (Option<?>) Reflection.call(registry, "lookupFunctionBuilder", name);
      if (builder.isDefined() && builder.get().getClass().getName().equals(FIRST_BUILDER)) {
        names.put(name.funcName(), name);
      }
    }
    return names;
  }

  private static final class NoCheck extends AbstractFunction1<Object, Object> {
    @Override
    public Object apply(Object plan) {
      return BoxedUnit.UNIT;
    }
  }
}
