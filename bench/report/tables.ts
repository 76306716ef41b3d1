import { WORKLOADS } from "../workloads.js";
import { FORM_TITLES, median, ratio, speedUp, type Form, type Results } from "./results.js";

const FORMS = Object.keys(FORM_TITLES) as Form[];
const PEERS = FORMS.filter((form) => form !== "sparkNode");
const FILTERED = ["sparkNode", "pythonVectorised", "java"] as const;

/** The results as pieces of Markdown, by name. */
export function tables(results: Results): Record<string, string> {
  const versions = Object.entries(results.versions).map((pair) => pair.join(" "));
  const settings = results.settings.map((setting) => `\`${setting}\``);
  return {
    seconds: secondsTable(results),
    ratios: `${ratioTable(results)}\n\n${meanSpeedUp(results)}`,
    filtered: filteredTable(results),
    parts: partsTable(results),
    scale: scaleTable(results),
    machine: `${results.machine}; ${versions.join(", ")}.\n\nSettings: ${settings.join(", ")}.`,
  };
}

function secondsTable({ workloads }: Results): string {
  const rows = Object.entries(workloads).map(([letter, { size, seconds, pythonRowForm }]) => [
    `${letter}: ${WORKLOADS[letter].title}`,
    size.toLocaleString("en"),
    ...FORMS.map((form) => withSpread(seconds[form])),
    pythonRowForm ?? "",
  ]);
  return markdown(["Workload", "Size", ...Object.values(FORM_TITLES), "Python row form"], rows);
}

function withSpread(seconds: number[] | undefined): string {
  if (!seconds) return "";
  const range = [Math.min(...seconds), Math.max(...seconds)].map((end) => end.toFixed(2));
  return `${median(seconds).toFixed(2)} (${seconds.length > 1 ? range.join("–") : "one run"})`;
}

function shown(multiple: number): string {
  if (Number.isNaN(multiple)) return "";
  return multiple < 0.1 ? multiple.toPrecision(2) : multiple.toFixed(2);
}

function ratioTable({ workloads }: Results): string {
  const rows = Object.entries(workloads).map(([letter, { seconds }]) => [
    letter,
    ...PEERS.map((peer) => shown(ratio(seconds.sparkNode, seconds[peer]))),
  ]);
  return markdown(["Workload", ...PEERS.map((peer) => FORM_TITLES[peer])], rows);
}

function meanSpeedUp(results: Results): string {
  const letters = Object.keys(results.workloads).filter((letter) =>
    ["rows", "groups"].includes(WORKLOADS[letter].shape),
  );
  const over = (peer: Form): string => speedUp(results, letters, peer).toFixed(1);
  return (
    `By the geometric mean of ${letters.join(", ")}, spark-node is **${over("pythonRow")} times** ` +
    `as fast as Python's row UDF, ${over("pythonVectorised")} times as fast as vectorised Python, ` +
    `and ${over("operatorOff")} times as fast as with its operator off.`
  );
}

function filteredTable({ workloads }: Results): string {
  const rows = Object.entries(workloads).flatMap(([letter, { seconds }]) => {
    const [ours, ...peers] = FILTERED.map((form) => seconds[`${form}Filtered`]);
    if (!ours) return [];
    const ratios = peers.map((peer) => shown(ratio(ours, peer)));
    return [
      [letter, ...[ours, ...peers].map(withSpread), ...ratios, withSpread(seconds.sparkNodeOnRows)],
    ];
  });
  const titles = FILTERED.map((form) => FORM_TITLES[form]);
  return markdown(
    ["Workload", ...titles, "Over vectorised", "Over Java", "spark-node on rows"],
    rows,
  );
}

function partsTable({ workloads }: Results): string {
  const rows = Object.entries(workloads).flatMap(([letter, { seconds }]) => {
    if (!seconds.plainLoop) return [];
    const [ours, scan, loop] = [seconds.sparkNode, seconds.scan, seconds.plainLoop].map(median);
    return [
      [letter, ...[ours, scan, loop].map((it) => it.toFixed(2)), shown(ours / (scan + loop))],
    ];
  });
  return markdown(
    ["Workload", "spark-node", "Scan alone", "Function alone", "Over their sum"],
    rows,
  );
}

function scaleTable({ workloads }: Results): string {
  const rows = Object.entries(workloads).flatMap(([letter, { scale, seconds }]) => {
    if (!scale) return [];
    const growth = (scale.tenfoldSeconds / median(seconds.sparkNode)).toFixed(1);
    return [[letter, `${scale.megabytes} MB`, `${scale.tenfoldMegabytes} MB`, `${growth} times`]];
  });
  return markdown(["Workload", "Peak memory", "At ten times the rows", "Time at ten times"], rows);
}

function markdown(header: string[], rows: string[][]): string {
  const lines = [header, header.map(() => "---"), ...rows];
  return lines.map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}
