import { SparkNodeError } from "../../errors.js";
import { seeTrap } from "../../protocol/traps.js";
import { describeValue } from "../../types/describe-value.js";
import { unrepresentable } from "./unrepresentable.js";

export const INVALID_UTF8_SETTING = "spark.node.invalidUtf8";

export type InvalidUtf8 = "fail" | "replace";

let policy: InvalidUtf8 = "fail";

export function parseInvalidUtf8(setting: string | null | undefined): InvalidUtf8 {
  const value = setting?.trim().toLowerCase() || "fail";
  if (value === "fail" || value === "replace") return value;
  throw new SparkNodeError(
    "ERR_INVALID_SETTING",
    `${INVALID_UTF8_SETTING} gives "${setting}". Make it fail or replace.`,
  );
}

/** Holds for all the text that this process reads from now on. */
export function useInvalidUtf8(chosen: InvalidUtf8): void {
  policy = chosen;
}

/** Takes text in which U+FFFD stands for bytes that were not UTF-8, and gives it if that is allowed. */
export function acceptReplaced(text: string): string {
  if (policy === "replace") return text;
  throw unrepresentable(
    `a string that is not valid UTF-8, ${describeValue(text)}`,
    `Set ${INVALID_UTF8_SETTING} to replace, which gives U+FFFD for each bad sequence. To keep ` +
      "the text, cast the column to binary, or name its encoding: decode(binary(c), 'ISO-8859-1'). " +
      seeTrap("text-that-is-not-utf-8"),
  );
}
