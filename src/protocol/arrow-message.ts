/** One message of an Arrow IPC stream, without its framing. Both parts are 8-byte aligned. */
export interface ArrowMessage {
  readonly kind: "schema" | "batch";
  /** The `Message` flatbuffer. */
  readonly metadata: Uint8Array;
  readonly body: Uint8Array;
}
