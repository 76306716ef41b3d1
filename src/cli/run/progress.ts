import { formatMegabytes } from "../../worker/worker-settings.js";
import { escapeControls } from "../escape-controls.js";
import { CLEAR_LINE } from "../tell.js";

/** A file that is smaller is read in silence. */
const FIRST_REPORT_BYTES = 4 * 1024 * 1024;

/** Gives a function that is told of each piece read, and reports on stderr now and then. */
export function progress(name: string, size: number | undefined): (bytes: number) => void {
  const { stderr } = process;
  const intervalMs = stderr.isTTY ? 200 : 2000;
  let total = 0;
  let lastReport = -Infinity;
  return (bytes) => {
    total += bytes;
    if (total < FIRST_REPORT_BYTES || performance.now() - lastReport < intervalMs) return;
    lastReport = performance.now();
    const share = size ? ` of ${formatMegabytes(size)} (${Math.floor((100 * total) / size)}%)` : "";
    const report = `${escapeControls(name)}: read ${formatMegabytes(total)}${share}`;
    stderr.write(stderr.isTTY ? `${CLEAR_LINE}${report}\r` : `${report}\n`);
  };
}
