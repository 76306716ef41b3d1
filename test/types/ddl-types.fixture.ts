// Compiled, never run. Each @ts-expect-error line is an error itself unless the next line fails.
import {
  aggregateUdf,
  groupUdf,
  partitionUdf,
  statefulUdf,
  tableUdf,
  udf,
  vectorUdf,
} from "../../src/functions/constructors.js";
import type {
  AcceptedValue,
  MlVector,
  RowOf,
  SpatialValue,
  ValueOf,
} from "../../src/types/ddl-types.js";
import type { Timestamp } from "../../src/types/timestamp.js";

type Same<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function holds<Claim extends true>(): Claim;

holds<Same<ValueOf<"INT">, number | null>>();
holds<Same<ValueOf<" long ">, bigint | null>>();
holds<Same<ValueOf<"decimal(10, 2)">, string | null>>();
holds<Same<ValueOf<"timestamp">, Timestamp | null>>();
holds<Same<ValueOf<"timestamp without time zone">, string | null>>();
holds<Same<ValueOf<"interval year to month">, number | null>>();
holds<Same<ValueOf<"INTERVAL DAY">, bigint | null>>();
holds<Same<ValueOf<"string collate utf8_lcase">, string | null>>();
holds<Same<ValueOf<"array<binary>">, (Uint8Array | null)[] | null>>();
holds<Same<ValueOf<"map<int,decimal(3,1)>">, Map<number, string | null> | null>>();
holds<Same<ValueOf<"variant">, unknown>>();
holds<Same<ValueOf<"vector">, MlVector | null>>();
holds<Same<ValueOf<"geometry(4326)">, SpatialValue | null>>();
holds<Same<RowOf<"g geography(any), vector double">["g"], SpatialValue | null>>();
holds<Same<ValueOf<string>, unknown>>();
holds<Same<ValueOf<`array<${string}>`>, unknown>>();
holds<Same<RowOf<string>, Record<string, unknown>>>();
holds<Same<RowOf<"date date, Id long NOT NULL">, { date: string | null; Id: bigint }>>();
holds<
  Same<
    RowOf<"struct<`a, b`: int comment 'not > null,', c struct<d:boolean not null>>">,
    { "a, b": number | null; c: { d: boolean } | null }
  >
>();

udf((name: string) => `hello ${name}`, "string");
udf(async (n: number) => (n > 0 ? n : null), "int");
udf(() => undefined, "double");
udf(() => 1, "bigint");
udf(() => new Date(), "date");
udf(() => ({ toExponential: () => "1e0" }), "decimal(5,2)");
udf(() => new Float32Array(3), "array<float>");
udf(() => [1, null] as const, "array<int>");
udf(() => ({ a: 1 }), "map<string,int>");
udf(() => new Map([[1, ["x"]]]), "map<int,array<string>>");
udf(() => ({ months: 1, days: 2, microseconds: 3n }), "interval");
udf(() => ({ b: "x" }), "a int, b string");
udf(() => ({}), "struct<>");
udf(() => ({ any: ["thing"] }), "variant");
udf(() => Float32Array.of(1), "vector");
udf(() => [{ type: 0, size: 3, indices: [1], values: [2] }, [1, 2]], "array<vector>");
udf((v: MlVector) => v, "vector");
udf(() => ({ srid: 0, wkb: Buffer.alloc(21) }), "geometry");
aggregateUdf({ init: () => 0, add: (n) => n + 1, merge: (a, b) => a + b }, "int");
// @ts-expect-error A vector holds numbers.
udf(() => ["1"], "vector");
// @ts-expect-error A geography needs its SRID.
udf(() => ({ wkb: Buffer.alloc(21) }), "geography(4326)");
// @ts-expect-error merge gives a state.
aggregateUdf({ init: () => 0, add: (n) => n + 1, merge: (a, b) => `${a}${b}` }, "int");
udf(() => "anything", "int" as string);
udf(() => 1, "int -- a comment");
udf((value) => value, "array<struct<a:int>>");
udf(<Value>(value: Value) => value, "variant");
vectorUdf((vector) => new Float64Array(vector.length), "double");
aggregateUdf({ init: () => 0, add: (sum, value: number) => sum + value }, "double");
aggregateUdf({ init: () => [0], add: (all) => all, finish: (all) => all.length }, "int");
tableUdf(function* (count: number) {
  yield { n: count, text: "x" };
}, "n int, text string");
partitionUdf(async function* (rows) {
  yield* rows;
}, "id long");

interface Order {
  id: bigint;
  tags: string[];
}
groupUdf((_key, orders: Order[]) => orders, "id long, tags array<string>");
groupUdf((_key, orders: Order[]) => orders, "id long" as string);

// @ts-expect-error a number is no string
udf(() => 1, "string");
// @ts-expect-error nor when it is awaited
udf(async () => 1, "STRING");
// @ts-expect-error a string is no double
udf(() => "7", "double");
// @ts-expect-error a bigint is no double
udf(() => 7n, "double");
// @ts-expect-error a zoneless timestamp is text
udf(() => new Date(), "timestamp_ntz");
// @ts-expect-error the element is wrong
udf(() => [{ a: "x" }], "array<struct<a:int>>");
// @ts-expect-error an object has only string keys
udf(() => ({ 1: 1 }), "map<int,int>");
// @ts-expect-error a number is no struct
udf(() => 1, "a int");
// @ts-expect-error the field is not null
udf(() => ({ a: null }), "a int not null");
// @ts-expect-error the field is missing
udf(() => ({ b: 1 }), "a int not null, b int");
// @ts-expect-error the rows are wrong
tableUdf(() => [{ n: "x" }], "n int");
// @ts-expect-error the elements are wrong
vectorUdf(() => ["x"], "double");
// @ts-expect-error the state is no result, and there is no finish
aggregateUdf({ init: () => [0], add: (all) => all }, "int");

// What is too deep or too wide for the compiler is let through.
type Ten<Text extends string> =
  `${Text}${Text}${Text}${Text}${Text}${Text}${Text}${Text}${Text}${Text}`;
export const deep: AcceptedValue<`${Ten<Ten<"array<">>}int${Ten<Ten<">">>}`> = [];
export const wide: AcceptedValue<`${Ten<Ten<Ten<"a int, ">>>}b int`> = { b: 1 };
export const deepStruct: AcceptedValue<`${Ten<"struct<a:">}int${Ten<">">}`> = {};
// @ts-expect-error two hundred fields are still checked
export const checked: AcceptedValue<`${Ten<Ten<"a int, c date, ">>}b int`> = { b: "x" };
// @ts-expect-error as are nine levels
export const nine: AcceptedValue<"a struct<a:struct<a:struct<a:struct<a:struct<a:struct<a:struct<a:struct<a:struct<a:int>>>>>>>>>"> = 1;

statefulUdf(
  (_key, _rows, state) => {
    holds<Same<typeof state.value, { total: bigint; note: string | null } | undefined>>();
    state.value = { total: 1 };
    // @ts-expect-error A bigint is not text.
    state.value = { total: "1" };
    // @ts-expect-error No state is undefined.
    state.value = null;
    return [{ n: 1 }];
  },
  "n int",
  { state: "total bigint not null, note string", outputMode: "update" },
);
const counting = statefulUdf(
  (_key, rows, state) => [{ n: (state.value = (state.value ?? 0) + rows.length) }],
  "n int",
  { state: "int", outputMode: "update" },
);
counting.fn({}, [], { value: 1 })[0].n.toFixed();
// @ts-expect-error The row's n is an int.
statefulUdf(() => [{ n: "1" }], "n int", { state: "int", outputMode: "update" });
// @ts-expect-error It needs an output mode.
statefulUdf(() => [], "n int", { state: "int" });
