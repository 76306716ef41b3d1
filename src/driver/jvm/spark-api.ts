// Every way in which the JVM's API differs between Spark's lines, as far as the driver uses it.
import type { SparkLine } from "../../protocol/spark-lines.js";
import type { JavaValue } from "../gateway/codec.js";
import type { Gateway, JavaObject } from "../gateway/gateway.js";

export interface SparkApi {
  readonly sessionClass: string;
  readonly datasetClass: string;
  /** Whether `spark.python.unix.domain.socket.enabled` means anything. */
  readonly hasUnixSockets: boolean;
  /** Whether `useLargeVarTypes` holds for the driver's batches, and not just the workers'. */
  readonly driverHasLargeVarTypes: boolean;
  readonly hasCollations: boolean;
  /** `SparkSession.sql`, with a column for each `?`. */
  readonly sqlByPosition: (
    session: JavaObject,
    query: string,
    values: readonly JavaObject[],
  ) => JavaObject;
  /** What `UserDefinedPythonFunction` takes after its name, function, type, eval type and flag. */
  moreFunctionArguments(): JavaValue[];
  /** A function's call on Catalyst expressions, as `mapInArrow` and the group methods take it. */
  tableShapedCall(udf: JavaObject, expressions: JavaObject): JavaObject;
  mapInArrow(dataset: JavaObject, call: JavaObject): JavaObject;
  /** These two take and give columns. */
  lambdaVariable(name: string): JavaObject;
  lambda(body: JavaObject, variables: readonly JavaObject[]): JavaObject;
}

const COLUMN = "org.apache.spark.sql.Column";
const EXPRESSIONS = "org.apache.spark.sql.catalyst.expressions";
const NO_BARRIER = false;
/** A Scala map of up to this many entries keeps their order. */
const ORDERED_MAP_SIZE = 4;

export function sparkApi(gateway: Gateway, line: SparkLine): SparkApi {
  const column = (expression: string, ...args: JavaValue[]): JavaObject =>
    gateway.construct(COLUMN, gateway.construct(`${EXPRESSIONS}.${expression}`, ...args));
  const spark35: SparkApi = {
    sessionClass: "org.apache.spark.sql.SparkSession",
    datasetClass: "org.apache.spark.sql.Dataset",
    hasUnixSockets: false,
    driverHasLargeVarTypes: false,
    hasCollations: false,
    sqlByPosition: (session, query, values) =>
      session.call("sql", query, gateway.array("java.lang.Object", values)),
    moreFunctionArguments: () => [],
    tableShapedCall: (udf, expressions) => udf.call("builder", expressions),
    mapInArrow: (dataset, call) => dataset.call("pythonMapInArrow", call, NO_BARRIER),
    lambdaVariable: (name) => column("UnresolvedNamedLambdaVariable", gateway.seq([name])),
    lambda: (body, variables) => {
      const parameters = gateway.seq(variables.map((variable) => variable.call("expr")));
      return column("LambdaFunction", body.call("expr"), parameters, false);
    },
  };

  const utils = gateway.class("org.apache.spark.sql.api.python.PythonSQLUtils");
  const spark40: SparkApi = {
    ...spark35,
    sessionClass: "org.apache.spark.sql.classic.SparkSession",
    datasetClass: "org.apache.spark.sql.classic.Dataset",
    driverHasLargeVarTypes: true,
    hasCollations: true,
    tableShapedCall: (udf, expressions) =>
      udf.call("fromUDFExpr", udf.call("builder", expressions)),
    mapInArrow: (dataset, call) => dataset.call("mapInArrow", call, NO_BARRIER, null),
    lambdaVariable: (name) => utils.call("unresolvedNamedLambdaVariable", name),
    lambda: (body, variables) => utils.call("lambdaFunction", body, gateway.seq(variables)),
  };
  const spark41: SparkApi = {
    ...spark40,
    hasUnixSockets: true,
    // Early patches of 4.1 and 4.2 take the values out of a Scala map (SPARK-58341). The overload
    // for EXECUTE IMMEDIATE keeps their order, and takes an empty name to mean a position.
    sqlByPosition: (session, query, values) => {
      if (values.length <= ORDERED_MAP_SIZE) return spark40.sqlByPosition(session, query, values);
      const names = gateway.array("java.lang.String", Array<string>(values.length).fill(""));
      return session.call("sql", query, gateway.array("java.lang.Object", values), names);
    },
  };
  const spark43: SparkApi = {
    ...spark41,
    sqlByPosition: spark40.sqlByPosition,
    // Catalyst translations of the function, and the input types that each one suits: none.
    moreFunctionArguments: () => [gateway.list([]), gateway.list([])],
  };
  return { "3.5": spark35, "4.0": spark40, "4.1": spark41, "4.2": spark41, "4.3": spark43 }[line];
}
