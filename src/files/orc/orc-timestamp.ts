import type { Misfit } from "../../columns/value-mismatch.js";
import { fixedOffsetOf, timestampRebaser } from "../rebase.js";

const START_OF_2015 = Date.UTC(2015, 0, 1);
const SECOND = 1_000_000_000n;

/**
 * Gives a function from a timestamp's two stored numbers to nanoseconds since 1970. The first
 * counts seconds from the start of 2015 in the writer's zone. The second is nanoseconds less their
 * trailing zeros, with one less than the count of those in its low three bits.
 */
export function timestampDecoder(
  zone: string,
  isHybrid: boolean,
): (seconds: bigint, fraction: bigint) => bigint | Misfit {
  const start = BigInt(START_OF_2015 / 1000 - (fixedOffsetOf(zone) ?? offsetIn2015(zone)));
  const rebase = isHybrid ? timestampRebaser(zone) : (nanos: bigint) => nanos;
  return (stored, fraction) => {
    const zeros = fraction & 7n;
    const nanos = (fraction >> 3n) * (zeros === 0n ? 1n : 10n ** (zeros + 1n));
    const seconds = start + stored;
    // The writer divides milliseconds toward zero, which before 1970 is a second too late.
    return rebase((seconds < 0n && nanos > 999_999n ? seconds - 1n : seconds) * SECOND + nanos);
  };
}

function offsetIn2015(timeZone: string): number {
  const format = new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" });
  return fixedOffsetOf(format.format(START_OF_2015).split(" ").at(-1) ?? "") ?? NaN;
}
