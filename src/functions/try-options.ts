import type { OnError, TryPolicy } from "../protocol/try-policy.js";

/** The options of `udf` and `batchUdf` for bad rows and flaky services. */
export interface TryOptions {
  /** For a row that fails: fail the task (the default), give null, or give `{ value, error }`. */
  readonly onError?: OnError;
  /** From its 100th row on, a task fails once more than this share of its rows has failed. */
  readonly maxErrorRate?: number;
  /** Further tries of a call that threw, rejected or timed out, with growing waits. */
  readonly retries?: number;
  /** Narrows which errors are tried again. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- Anything can be thrown.
  readonly retryIf?: (error: any) => boolean;
  /** Milliseconds for one try. */
  readonly timeout?: number;
  /** Tries started per second, in each task. */
  readonly rateLimit?: number;
}

export const TRY_OPTIONS = [
  "onError",
  "maxErrorRate",
  "retries",
  "retryIf",
  "timeout",
  "rateLimit",
] as const;

/** Why the options do not go together, if they do not. */
export function findClash({
  onError = "fail",
  maxErrorRate,
  retries,
  retryIf,
}: TryOptions): string | undefined {
  if (maxErrorRate !== undefined && onError === "fail") {
    return 'needs onError: "null" or "capture" beside "maxErrorRate", or the first bad row fails the task';
  }
  return retryIf !== undefined && retries === undefined
    ? 'needs "retries" beside "retryIf"'
    : undefined;
}

/** Undefined if the options change nothing, so that any worker can run the function. */
export function policyOf(options: TryOptions, size: number | undefined): TryPolicy | undefined {
  const { onError, maxErrorRate, retries, retryIf, timeout, rateLimit } = options;
  const policy: TryPolicy = {
    onError: onError === "fail" ? undefined : onError,
    maxErrorRate,
    retries: retries || undefined,
    hasRetryIf: retries && retryIf ? true : undefined,
    timeout,
    rateLimit,
    size,
  };
  return Object.values(policy).some((it) => it !== undefined) ? policy : undefined;
}
