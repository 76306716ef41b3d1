package sparknode.binding_BUILD;

import java.util.ArrayList;
import java.util.Map;
import org.apache.spark.api.python.PythonFunction;
import org.apache.spark.api.python.SimplePythonFunction;
import org.apache.spark.package$;
import org.apache.spark.sql.execution.python.UserDefinedPythonFunction;
import org.apache.spark.sql.execution.python.UserDefinedPythonTableFunction;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import scala.runtime.AbstractFunction1;

/** Turns a call's arguments into a call of a "Python" function whose Python is our worker. */
final class FunctionBuilder extends AbstractFunction1<Object, Object> {
  private final Manifest manifest;
  private final Manifest.Function function;

  FunctionBuilder(Manifest manifest, Manifest.Function function) {
    this.manifest = manifest;
    this.function = function;
  }

  String name() {
    return function.exportName;
  }

  boolean isTable() {
    return function.kind.equals("table");
  }

  @Override
  public Object apply(Object arguments) {
    Map<String, String> environment = WorkerEnvironment.ofSession(manifest);
    PythonFunction wrapped = null;
    if (function.wrappedCommand != null) {
      wrapped = pythonFunction(function.wrappedCommand, environment, null);
    }
    Object userDefined =
        Reflection.construct(
            isTable() ? UserDefinedPythonTableFunction.class : UserDefinedPythonFunction.class,
            function.displayName,
            pythonFunction(function.command, environment, wrapped),
            resultType(),
            function.evalType,
            function.deterministic,
            // From Spark 4.3: Catalyst translations of the function, and their input types.
            new ArrayList<>(),
            new ArrayList<>());
    if (function.kind.equals("aggregate") && manifest.hasAggregateSteps()) {
      userDefined = new Operator().aggregate(userDefined);
    }
    // From Spark 4.0, a table function takes a parser, which one of a fixed schema does not use.
    return Reflection.call(userDefined, "builder", arguments, null);
  }

  /** Spark 4.0.0 reads a collation only in a struct, where 3.5 would drop it silently. */
  private DataType resultType() {
    if (function.typeInStruct == null || package$.MODULE$.SPARK_VERSION().startsWith("3.")) {
      return DataType.fromJson(function.type);
    }
    return ((StructType) DataType.fromJson(function.typeInStruct)).fields()[0].dataType();
  }

  private PythonFunction pythonFunction(
      byte[] command, Map<String, String> environment, PythonFunction wrapped) {
    Object plain =
        Reflection.construct(
            SimplePythonFunction.class,
            command,
            environment,
            new ArrayList<>(), // Python includes
            manifest.worker,
            manifest.workerVersion, // Python's version
            new ArrayList<>(), // Broadcasts
            null); // Accumulator
    return new SelfUnpacking((PythonFunction) plain, manifest.files, wrapped).asFunction();
  }
}
