import { randomBytes } from "node:crypto";
import { rmSync, writeFileSync } from "node:fs";
import { SparkNodeError } from "../errors.js";

// The fixed offsets that Spark takes: +8, +0530, UTC+05:30, GMT-08:00:00 and their like.
const FIXED_OFFSET = /^(?:UTC|GMT|UT)?([+-])(\d\d?)(?::?(\d\d?))?(?::?(\d\d))?$/;

let current: { zone: string; variable: string | undefined } | undefined;

/** Makes Spark's session time zone this process's local one, whatever the last task left. */
export function useTimeZone(zone: string): void {
  if (current?.zone === zone && current.variable === process.env.TZ) return;
  const offset = FIXED_OFFSET.exec(zone);
  if (offset) {
    const [, sign, hours, minutes = 0, seconds = 0] = offset;
    const size = Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds);
    useFixedOffset(zone, sign === "-" ? -size : size);
  } else {
    process.env.TZ = regionName(zone);
  }
  current = { zone, variable: process.env.TZ };
}

function regionName(zone: string): string {
  if (["Z", "UT", "UTC", "GMT", "Etc/UTC"].includes(zone)) return "UTC";
  // Intl takes 20 ms to start, so it is kept for Java's short names, such as PST.
  if (zone.includes("/") && !zone.startsWith("SystemV/")) {
    process.env.TZ = zone;
    // Node takes a name that it does not know for UTC, and only then is it worth asking Intl.
    if (new Date(0).getTimezoneOffset() !== 0) return zone;
  }
  try {
    const { timeZone } = new Intl.DateTimeFormat("en", { timeZone: zone }).resolvedOptions();
    if (!timeZone.startsWith("SystemV/")) return timeZone;
  } catch {
    // Refused below.
  }
  throw unsupported(zone);
}

function useFixedOffset(zone: string, seconds: number): void {
  const hours = seconds / 3600;
  if (Number.isInteger(hours) && hours >= -12 && hours <= 14) {
    // The Etc names have POSIX's sign, which is the opposite of ISO's.
    process.env.TZ = `Etc/GMT${hours > 0 ? "-" : "+"}${Math.abs(hours)}`;
    return;
  }
  // No name has this offset. Node reads it from a zone file, if the file's path has no digit.
  const letters = Array.from(randomBytes(20), (byte) => String.fromCharCode(97 + (byte % 26)));
  const path = `/tmp/spark-node-zone-${letters.join("")}`;
  try {
    writeFileSync(path, fixedZoneFile(seconds), { flag: "wx", mode: 0o600 });
    // glibc knows a zone file by its inode and time, which the last such file may have had too.
    process.env.TZ = "UTC";
    process.env.TZ = path;
    if (new Date(1970, 0, 1).getTime() === -seconds * 1000) return;
  } catch {
    // Refused below.
  } finally {
    rmSync(path, { force: true });
  }
  throw unsupported(zone);
}

/** A TZif file (RFC 8536) with no transitions and one local time type. */
function fixedZoneFile(seconds: number): Buffer {
  const file = Buffer.alloc(54);
  file.write("TZif");
  file.writeUInt32BE(1, 36);
  file.writeUInt32BE(4, 40);
  file.writeInt32BE(seconds, 44);
  file.write("FIX", 50);
  return file;
}

function unsupported(zone: string): SparkNodeError {
  return new SparkNodeError(
    "ERR_TIME_ZONE",
    `This executor's Node cannot use the time zone "${zone}". Set spark.sql.session.timeZone to ` +
      "a region that it knows, such as Asia/Kolkata, or upgrade Node.",
  );
}
