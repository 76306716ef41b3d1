import { inspect } from "node:util";

/** A short rendering on one line, for an error message. It never throws. */
export function describeValue(value: unknown, maxLength = 100): string {
  const text = render(value, maxLength);
  return text.length <= maxLength ? text : `${text.slice(0, Math.max(0, maxLength - 3))}...`;
}

function render(value: unknown, maxLength: number): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, maxLength));
  try {
    // Neither getters nor custom inspectors run: they are the user's code.
    return inspect(value, {
      depth: 2,
      maxArrayLength: 10,
      maxStringLength: maxLength,
      breakLength: Infinity,
      compact: true,
      customInspect: false,
    }).replace(/\n\s*/g, " ");
  } catch {
    return `[${typeof value}]`;
  }
}
