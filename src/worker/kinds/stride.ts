/**
 * A batch is read, run and encoded in strides of about this much input. A stride's values stay in
 * the CPU's cache, and are garbage before V8 would have to copy them.
 */
export const STRIDE_BYTES = 128 * 1024;

/** Under a timeout each stride starts a thread, which costs more than the cache saves. */
export const TIMED_STRIDE_BYTES = 8 * STRIDE_BYTES;
