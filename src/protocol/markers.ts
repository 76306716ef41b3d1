/** Spark's `SpecialLengths`: negative ints that stand where a length could. */
export const Marker = {
  EndOfData: -1,
  Exception: -2,
  Timing: -3,
  EndOfStream: -4,
  StartOfArrowStream: -6,
  StartOfHeader: -8,
} as const;
