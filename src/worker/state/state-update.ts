import { pickleState } from "../../protocol/state-pickle.js";
import { parseSchema } from "../../types/parse-ddl.js";
import type { StreamKey } from "./read-keys.js";

export const STATE_UPDATE = parseSchema(
  "properties string, keyRowAsUnsafe binary, object binary, oldTimeoutTimestamp bigint",
);

/** Tells Spark what to store for a key. */
export interface StateUpdate {
  readonly properties: string;
  readonly keyRowAsUnsafe: Uint8Array;
  readonly object: Uint8Array | null;
  readonly oldTimeoutTimestamp: number;
}

const NO_TIMEOUT = -1;

/**
 * Spark does not say whether the key had a timeout, and keeps one unless something is written. So
 * every call writes, and a timeout lasts only until the key's next call, as it does in Scala.
 */
export function stateUpdate(
  { properties, storeKey }: StreamKey,
  value: Uint8Array | undefined,
  expiry = NO_TIMEOUT,
): StateUpdate {
  const defined = value !== undefined;
  const changes = { defined, updated: defined, removed: !defined, timeoutTimestamp: expiry };
  return {
    properties: JSON.stringify({ ...properties, ...changes }),
    keyRowAsUnsafe: storeKey,
    object: defined ? pickleState(value) : null,
    oldTimeoutTimestamp: NO_TIMEOUT,
  };
}
