/** What becomes of a row whose call fails. */
export type OnError = "fail" | "null" | "capture";

/** How a `udf` or `batchUdf` is tried. A function that sets none of this has no policy at all. */
export interface TryPolicy {
  readonly onError?: OnError;
  readonly maxErrorRate?: number;
  readonly retries?: number;
  /** Whether a job's bundle gives `[fn, retryIf]`, and not the function alone. */
  readonly hasRetryIf?: boolean;
  readonly timeout?: number;
  readonly rateLimit?: number;
  /** Set for a `batchUdf`: the most rows in one call. */
  readonly size?: number;
  /** In a job, the first of the accumulator ids under which tasks report `TALLY_COUNTS`. */
  readonly tallyId?: number;
}

export const TALLY_COUNTS = ["rows", "failures", "retries"] as const;

export type TallyCounts = Record<(typeof TALLY_COUNTS)[number], number>;

/** As in "3 of 1,000 rows failed, with 2 retries". */
export function describeCounts({ rows, failures, retries }: TallyCounts): string {
  const count = (amount: number): string => amount.toLocaleString("en-US");
  const tried =
    retries > 0 ? `, with ${count(retries)} ${retries === 1 ? "retry" : "retries"}` : "";
  return `${count(failures)} of ${count(rows)} rows failed${tried}`;
}
