import { escapeControls } from "./escape-controls.js";

/** Returns to the line's start and clears it, in case it shows progress. */
export const CLEAR_LINE = "\r\x1b[K";

/** Writes a line for the person at the terminal. It may quote data, and is never a result. */
export function tell(message: string): void {
  const { stderr } = process;
  stderr.write(`${stderr.isTTY ? CLEAR_LINE : ""}${escapeControls(message, "\n\t")}\n`);
}
