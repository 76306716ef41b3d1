// Writes src/driver/built-ins/signatures.ts from org.apache.spark.sql.functions of the newest
// supported Spark, by reflection. Run it after adding a Spark line: npm run generate:functions
import { writeFileSync } from "node:fs";
import type { Kind } from "../src/driver/built-ins/parameter-kinds.js";
import type { JavaObject } from "../src/driver/gateway/gateway.js";
import { installSpark, NEWEST_LINE } from "../src/driver/install-spark.js";
import { startDriver } from "../src/driver/jvm/start-driver.js";
import { FUNCTIONS_CLASS } from "../src/driver/sql/literal.js";

interface Parameter {
  readonly name: string;
  /** Absent for a type that a job cannot give. */
  readonly kind: Kind | undefined;
}
type Overload = readonly Parameter[];

const OUTPUT = new URL("../src/driver/built-ins/signatures.ts", import.meta.url);
const WRITTEN_BY_HAND = ["col", "column", "expr", "lit"];

/** By the JVM's name for a type, without its packages. */
const KINDS: Record<string, Kind> = {
  Column: "c",
  "Seq<Column>": "C",
  String: "s",
  "Seq<String>": "S",
  int: "i",
  long: "l",
  double: "d",
  boolean: "b",
  "byte[]": "y",
  Object: "a",
  DataType: "t",
  StructType: "t",
  "JavaMap<String, String>": "m",
  "Map<String, String>": "M",
  "Function1<Column, Column>": "1",
  "Function2<Column, Column, Column>": "2",
  "Function3<Column, Column, Column, Column>": "3",
};

const TYPES: Record<Kind, string> = {
  ...{ c: "Col", C: "Col[]", s: "string", S: "string[]", i: "number", l: "Long", d: "number" },
  ...{ b: "boolean", y: "Uint8Array", a: "Value", t: "string", m: "Options", M: "Options" },
  ...{ 1: "Lambda1", 2: "Lambda2", 3: "Lambda3" },
};

/** What each type accepts besides itself. */
const NARROWER: Record<string, string[]> = {
  Col: ["string", "number", "Long", "boolean", "Uint8Array"],
  Lambda2: ["Lambda1"],
};

function readOverloads(functions: JavaObject): Map<string, Overload[]> {
  const byName = new Map<string, Overload[]>();
  for (const method of functions.call("getDeclaredMethods").elements()) {
    const name = method.call<string>("getName");
    if (!method.call("getReturnType").call<string>("getName").endsWith("Column")) continue;
    const overload = method.call("getParameters").elements().map(readParameter);
    if (overload.every(({ kind }) => kind) && !WRITTEN_BY_HAND.includes(name)) {
      byName.set(name, [...(byName.get(name) ?? []), overload]);
    }
  }
  return byName;
}

function readParameter(parameter: JavaObject): Parameter {
  const [, type, name] = /^(?:final )?(.*) (\S+)$/.exec(parameter.call<string>("toString")) ?? [];
  return { name, kind: KINDS[type.replace("java.util.Map", "JavaMap").replace(/(\w+\.)+/g, "")] };
}

/** A string may name any column here, so Spark's overloads for that add nothing. */
function withoutNamedColumns(overloads: Overload[]): Overload[] {
  const namesColumn = ({ name, kind }: Parameter): boolean => kind === "s" && name.includes("Name");
  const others = overloads.filter((overload) => !overload.some(namesColumn));
  return others.length > 0 ? others : overloads;
}

const kindsOf = (overload: Overload): string => overload.map(({ kind }) => kind).join("");
const typesOf = (overload: Overload): string[] => overload.map(({ kind }) => TYPES[kind as Kind]);

/** The order in which they are tried: a plain value is taken as one before it is made a column. */
function inOrderOfPreference(overloads: Overload[]): Overload[] {
  const rank = (overload: Overload): string => {
    const columns = overload.filter(({ kind }) => kind === "c").length;
    return `${overload.length.toString(36)} ${columns.toString(36)} ${kindsOf(overload).replace("i", "_")}`;
  };
  return overloads.toSorted((a, b) => (rank(a) < rank(b) ? -1 : 1));
}

function covers(wide: Overload, narrow: Overload): boolean {
  const narrowTypes = typesOf(narrow);
  const accepts = (type: string, i: number): boolean =>
    type === narrowTypes[i] || NARROWER[type]?.includes(narrowTypes[i]);
  return wide.length === narrow.length && typesOf(wide).every(accepts);
}

function formatTuple(overload: Overload): string {
  const parts = typesOf(overload).map((type, i) => {
    const { name } = overload[i];
    return `${type.endsWith("[]") ? "..." : ""}${name}: ${type}`;
  });
  return `[${parts.join(", ")}]`;
}

function formatEntry(name: string, all: Overload[]): string {
  const overloads = inOrderOfPreference(withoutNamedColumns(all));
  const widest = overloads.filter(
    (one, i) => !overloads.slice(i + 1).some((later) => covers(later, one)),
  );
  const kinds = [...new Set(overloads.map(kindsOf))].join("|");
  return `  ${name}: takes<${widest.map(formatTuple).join(" | ")}>("${kinds}"),`;
}

process.env.SPARK_HOME = await installSpark(NEWEST_LINE);
const driver = await startDriver(new Map([["spark.ui.enabled", "false"]]));
const functions = driver.gateway
  .class("org.apache.spark.util.Utils")
  .call("classForName", FUNCTIONS_CLASS, true, false);
const entries = [...readOverloads(functions)].sort(([a], [b]) => (a < b ? -1 : 1));
await driver.stop();

writeFileSync(
  OUTPUT,
  `// Generated from Spark ${NEWEST_LINE} by scripts/generate-functions.ts. Do not edit.
import { takes } from "./parameter-kinds.js";
import type { Col, Lambda1, Lambda2, Lambda3, Long, Options, Value } from "./parameter-kinds.js";

// prettier-ignore
export const SIGNATURES = {
${entries.map(([name, overloads]) => formatEntry(name, overloads)).join("\n")}
};
`,
);
