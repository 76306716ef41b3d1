import { DEFAULT_TIME_PRECISION, type DataType } from "./data-type.js";

/**
 * The type as Spark sees it once it has crossed in Arrow, which carries no text lengths, interval
 * units, comments or (before 4.3) time precision. Spark fails a function whose declared type
 * differs from that in anything but collation, so this is the type to declare to it.
 */
export function wireType(type: DataType): DataType {
  switch (type.kind) {
    case "char":
    case "varchar":
      return type.collation ? { kind: "string", collation: type.collation } : { kind: "string" };
    case "time":
      return { kind: "time", precision: Math.max(type.precision, DEFAULT_TIME_PRECISION) };
    case "year_month_interval":
      return { kind: type.kind, from: "year", to: "month" };
    case "day_time_interval":
      return { kind: type.kind, from: "day", to: "second" };
    case "array":
      return { ...type, element: wireType(type.element) };
    case "map":
      return { ...type, key: wireType(type.key), value: wireType(type.value) };
    case "struct":
      return {
        ...type,
        fields: type.fields.map(({ name, type, nullable }) => ({
          name,
          type: wireType(type),
          nullable,
        })),
      };
    default:
      return type;
  }
}
