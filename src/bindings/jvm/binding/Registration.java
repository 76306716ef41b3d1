package sparknode.binding_BUILD;

import org.apache.spark.sql.SparkSessionExtensions;
import org.apache.spark.sql.catalyst.FunctionIdentifier;
import org.apache.spark.sql.catalyst.expressions.ExpressionInfo;
import scala.Tuple3;
import scala.runtime.AbstractFunction1;

/**
 * Offers the functions of every spark-node jar in the job. This package is Java, and reaches by
 * reflection what differs between Sparks, so that it also works where the operator does not link.
 */
public final class Registration {
  private Registration() {}

  public static void register(SparkSessionExtensions extensions) {
    for (FunctionBuilder builder : Manifests.functions()) {
      ExpressionInfo info = new ExpressionInfo("sparknode.Extensions", builder.name());
      Object description = new Tuple3<>(new FunctionIdentifier(builder.name()), info, builder);
      String method = builder.isTable() ? "injectTableFunction" : "injectFunction";
      Reflection.call(extensions, method, description);
    }
    if (Operator.inject(extensions)) return;
    Object rule =
        new AbstractFunction1<Object, Object>() {
          @Override
          public Object apply(Object session) {
            return new WrapScalarCalls();
          }
        };
    Reflection.call(extensions, "injectOptimizerRule", rule);
  }
}
