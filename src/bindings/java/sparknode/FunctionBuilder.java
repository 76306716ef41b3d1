package sparknode;

import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.python.PythonFunction;
import org.apache.spark.api.python.SimplePythonFunction;
import org.apache.spark.sql.execution.python.UserDefinedPythonFunction;
import org.apache.spark.sql.execution.python.UserDefinedPythonTableFunction;
import org.apache.spark.sql.types.DataType;
import scala.runtime.AbstractFunction1;

/** Turns a call's arguments into a call of a "Python" function whose Python is our worker. */
final class FunctionBuilder extends AbstractFunction1 {
  private final Map manifest;
  private final Map function;

  FunctionBuilder(Map manifest, Map function) {
    this.manifest = manifest;
    this.function = function;
  }

  String name() {
    return (String) function.get("exportName");
  }

  boolean isTable() {
    return function.get("kind").equals("table");
  }

  @Override
  public Object apply(Object arguments) {
    Map environment = WorkerEnvironment.ofSession(manifest);
    PythonFunction wrapped = null;
    if (function.containsKey("wrappedCommand")) {
      wrapped = pythonFunction("wrappedCommand", environment, null);
    }
    Object userDefined =
        Reflection.construct(
            isTable() ? UserDefinedPythonTableFunction.class : UserDefinedPythonFunction.class,
            function.get("displayName"),
            pythonFunction("command", environment, wrapped),
            DataType.fromJson((String) function.get("type")),
            function.get("evalType"),
            function.get("deterministic"),
            // From Spark 4.3: Catalyst translations of the function, and their input types.
            new ArrayList(),
            new ArrayList());
    // From Spark 4.0, a table function takes a parser, which one of a fixed schema does not use.
    return Reflection.call(userDefined, "builder", arguments, null);
  }

  private PythonFunction pythonFunction(String command, Map environment, PythonFunction wrapped) {
    Object plain =
        Reflection.construct(
            SimplePythonFunction.class,
            Base64.getDecoder().decode((String) function.get(command)),
            environment,
            new ArrayList(), // Python includes
            manifest.get("worker"),
            "spark-node", // Python's version
            new ArrayList(), // Broadcasts
            null); // Accumulator
    String[] files = (String[]) ((List) manifest.get("files")).toArray(new String[0]);
    return new SelfUnpacking((PythonFunction) plain, files, wrapped).asFunction();
  }
}
