/** Spark's `SpecialLengths`: negative ints that stand where a length could. */
export const Marker = {
  EndOfData: -1,
  Exception: -2,
  Timing: -3,
  EndOfStream: -4,
  StartOfArrowStream: -6,
  StartOfHeader: -8,
} as const;

/** Only our own operator is sent these. */
export const OperatorMarker = {
  /** Between Arrow messages: a batch of packed groups has been taken. */
  Taken: -100,
  /** After the Arrow stream: a metric's key and a long to add to it. */
  Metric: -101,
} as const;
