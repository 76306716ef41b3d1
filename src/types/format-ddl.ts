import type { DataType, StructField, StructType } from "./data-type.js";
import { ANY_SRID } from "./special-structs.js";

/** The DDL that `parseType` reads back. DDL cannot say that elements or map values are never null. */
export function formatType(type: DataType): string {
  switch (type.kind) {
    case "string":
    case "char":
    case "varchar": {
      const name = type.kind === "string" ? type.kind : `${type.kind}(${type.length})`;
      return type.collation === undefined ? name : `${name} collate ${type.collation}`;
    }
    case "decimal":
      return `decimal(${type.precision},${type.scale})`;
    case "time":
      return `time(${type.precision})`;
    case "year_month_interval":
    case "day_time_interval":
      return `interval ${type.from}${type.to === type.from ? "" : ` to ${type.to}`}`;
    case "calendar_interval":
      return "interval";
    case "array":
      return `array<${formatType(type.element)}>`;
    case "map":
      return `map<${formatType(type.key)},${formatType(type.value)}>`;
    case "struct":
      if (type.special) return formatSpecial(type.special);
      return `struct<${type.fields.map(formatField).join(",")}>`;
    default:
      return type.kind;
  }
}

/** A field's name as DDL and SQL write it: in backticks unless it is a plain word. */
export function formatName(name: string): string {
  return /^[A-Za-z_]\w*$/.test(name) ? name : `\`${name.replaceAll("`", "``")}\``;
}

function formatSpecial(special: NonNullable<StructType["special"]>): string {
  if (special.name === "vector") return special.name;
  return `${special.name}(${special.srid === ANY_SRID ? "any" : special.srid})`;
}

function formatField({ name, type, nullable, comment }: StructField): string {
  const constraint = nullable ? "" : " not null";
  const remark = comment === undefined ? "" : ` comment '${comment.replace(/['\\]/g, "\\$&")}'`;
  return `${formatName(name)}:${formatType(type)}${constraint}${remark}`;
}
