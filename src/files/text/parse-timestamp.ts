import { parseDateTime } from "../../columns/write/iso-text.js";
import { timestampOf, type Timestamp } from "../../types/timestamp.js";

export const ZONE_SUFFIX = /(?<=:\d\d(?:\.\d+)?) ?(?:Z|UTC|([+-])(\d\d)(?::?([0-5]\d))?)$/;

/** An ISO date or date-time. With no offset it is in the session's time zone, as in Spark. */
export function parseTimestamp(text: string): Timestamp | undefined {
  const zone = ZONE_SUFFIX.exec(text);
  const local = text.slice(0, zone?.index);
  const moment = parseDateTime(local.includes(":") ? local : `${local}T00:00`);
  if (!moment || moment.nanos % 1000 !== 0) return undefined;

  const [, sign = "+", hours = 0, minutes = 0] = zone ?? [];
  const offset = Number(`${sign}1`) * (Number(hours) * 3600 + Number(minutes) * 60);
  const wholeMillis = zone
    ? (moment.seconds - offset) * 1000
    : Date.parse(new Date(moment.seconds * 1000).toJSON()?.slice(0, -1));
  const micros = moment.nanos / 1000;
  return timestampOf(wholeMillis + Math.floor(micros / 1000), micros % 1000);
}
