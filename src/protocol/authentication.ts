import { createHash, timingSafeEqual } from "node:crypto";
import type { ByteQueue } from "./byte-queue.js";
import { readBlob, type Parser } from "./wire-reader.js";
import { encodeBlob } from "./wire-writer.js";

export const ACCEPTED = encodeBlob("ok");
export const REFUSED = encodeBlob("err");

/** How long a client has to present its secret. Spark's own default is the same. */
export const AUTHENTICATION_MILLISECONDS = 15_000;

/** Reads a client's secret, and says whether it is `expected`. */
export function* readSecret(queue: ByteQueue, expected: string): Parser<boolean> {
  return isSameSecret(yield* readBlob(queue, "bytes in a secret"), expected);
}

/** Compares digests, so that the time taken tells nothing, not even the secret's length. */
export function isSameSecret(presented: Uint8Array | string, expected: string): boolean {
  const digest = (secret: Uint8Array | string): Buffer =>
    createHash("sha256").update(secret).digest();
  return timingSafeEqual(digest(presented), digest(expected));
}
