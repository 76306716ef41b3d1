/** What a `statefulUdf` knows of one key, and keeps from one micro-batch to the next. */
export interface State<Value, Accepted = Value> {
  /** Undefined when there is none. It is stored as it stands when the call ends. */
  get value(): Value | undefined;
  set value(value: Accepted | undefined);
  /** Whether this call is for the key's timeout. It then has no rows. */
  readonly hasTimedOut: boolean;
  /** Undefined in a stream with no `withWatermark`. It starts at the epoch. */
  readonly watermark: Date | undefined;
  /** Forgets the key's value and its timeout. */
  remove(): void;
  /** Needs `timeout: "processingTime"`. The key's next call cancels it. */
  expireAfter(milliseconds: number): void;
  /** For when the watermark passes `date`. Needs `timeout: "eventTime"`. The next call cancels it. */
  expireAt(date: Date): void;
}
