package sparknode.binding_BUILD;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.spark.api.python.PythonFunction;
import org.apache.spark.sql.catalyst.expressions.CreateArray;
import org.apache.spark.sql.catalyst.expressions.ElementAt;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.PlanExpression;
import org.apache.spark.sql.catalyst.expressions.PythonUDF;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.apache.spark.sql.types.DataTypes;
import scala.collection.JavaConverters;
import scala.collection.Seq;
import scala.runtime.AbstractPartialFunction;

/**
 * Where the operator does not link, rewrites f(x) as element_at(array(f(x, 0)), 1). Spark sends
 * iterator UDFs that are directly nested to one worker, be they Python's or ours: the spare
 * argument parts a call from one inside it, and the array from one around it. As the optimizer does
 * this, columns keep their names.
 */
final class WrapScalarCalls extends Rule<LogicalPlan> {
  @Override
  public LogicalPlan apply(LogicalPlan plan) {
    return (LogicalPlan) Reflection.call(plan, "transformAllExpressions", new Wrap());
  }

  private static final class Wrap extends AbstractPartialFunction<Object, Object> {
    @Override
    public boolean isDefinedAt(Object expression) {
      return expression instanceof PythonUDF && wrappedForm((PythonUDF) expression) != null;
    }

    @Override
    public Object apply(Object expression) {
      PythonUDF call = (PythonUDF) expression;
      Seq<?> children = (Seq<?>) Reflection.call(call, "children");
      List<Object> arguments = new ArrayList<>(JavaConverters.seqAsJavaList(children));
      // Spark's operator fails on a subquery beside another argument, and no call is inside one.
      boolean needsSpare = arguments.size() != 1 || !(arguments.get(0) instanceof PlanExpression);
      if (needsSpare) arguments.add(literal(0));
      Object wrapped =
          Reflection.construct(
              PythonUDF.class,
              call.name(),
              needsSpare ? wrappedForm(call) : SelfUnpacking.behind(call.func()).unwrapped(),
              call.dataType(),
              toSeq(arguments),
              call.evalType(),
              call.udfDeterministic(),
              call.resultId());
      Object elements = toSeq(Collections.singletonList(wrapped));
      return new ElementAt(
          (Expression) Reflection.construct(CreateArray.class, elements), literal(1));
    }
  }

  private static PythonFunction wrappedForm(PythonUDF call) {
    SelfUnpacking ours = SelfUnpacking.behind(call.func());
    return ours == null ? null : ours.wrapped;
  }

  private static Literal literal(int value) {
    return new Literal(value, DataTypes.IntegerType);
  }

  private static Object toSeq(List<?> elements) {
    return Reflection.call(JavaConverters.asScalaBuffer(elements), "toList");
  }
}
