package sparknode;

import org.apache.spark.sql.SparkSessionExtensions;
import org.apache.spark.sql.catalyst.FunctionIdentifier;
import org.apache.spark.sql.catalyst.expressions.ExpressionInfo;
import scala.Tuple3;
import scala.runtime.AbstractFunction1;
import scala.runtime.BoxedUnit;

/**
 * What spark.sql.extensions names. Offers the functions of every spark-node jar in the job.
 *
 * <p>Spark's Janino compiles this package, so it has no lambdas, and casts in place of generics.
 */
public final class Extensions extends AbstractFunction1 {
  @Override
  public Object apply(Object argument) {
    SparkSessionExtensions extensions = (SparkSessionExtensions) argument;
    for (FunctionBuilder builder : Manifests.functions()) {
      ExpressionInfo info = new ExpressionInfo(Extensions.class.getName(), builder.name());
      Tuple3 description = new Tuple3(new FunctionIdentifier(builder.name()), info, builder);
      if (builder.isTable()) {
        extensions.injectTableFunction(description);
      } else {
        extensions.injectFunction(description);
      }
    }
    extensions.injectOptimizerRule(
        new AbstractFunction1() {
          @Override
          public Object apply(Object session) {
            return new WrapScalarCalls();
          }
        });
    return BoxedUnit.UNIT;
  }
}
