import { SparkNodeError, type ErrorCode } from "../errors.js";

export function hasCode(error: unknown, code: ErrorCode): boolean {
  return error instanceof SparkNodeError && error.code === code;
}
