/** Shows what deep equality misses: a Timestamp's microseconds, and the order of a Map. */
export function comparable(value) {
  if (value instanceof Date) return ["Date", value.getTime(), value.epochMicros];
  if (value instanceof Map) return ["Map", ...[...value].map(comparable)];
  if (Array.isArray(value)) return Array.from(value, comparable);
  if (value === null || Object.getPrototypeOf(value ?? 0) !== Object.prototype) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, comparable(item)]));
}
