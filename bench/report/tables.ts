import { ALTERNATIVE_SETTINGS, WORKLOADS, type Peer } from "../workloads.js";
import { FORM_TITLES, median, ratio, type Form, type Results } from "./results.js";

const FORMS = Object.keys(FORM_TITLES) as Form[];
const PEERS = FORMS.filter((form): form is Peer => form !== "sparkNode");

/** The results as pieces of Markdown, by name. */
export function tables(results: Results): Record<string, string> {
  const versions = Object.entries(results.versions).map((pair) => pair.join(" "));
  const settings = results.settings.map((setting) => `\`${setting}\``);
  return {
    seconds: secondsTable(results),
    ratios: `${ratioTable(results)}\n\n${meanSpeedUp(results)}`,
    scale: scaleTable(results),
    settings: settingsTable(results),
    machine: `${results.machine}; ${versions.join(", ")}.\n\nSettings: ${settings.join(", ")}.`,
  };
}

function secondsTable({ workloads }: Results): string {
  const rows = Object.entries(workloads).map(([letter, { size, seconds, pythonRowForm }]) => [
    `${letter}: ${WORKLOADS[letter].title}`,
    size.toLocaleString("en"),
    ...FORMS.map((form) => withSpread(seconds[form])),
    pythonRowForm,
  ]);
  return markdown(["Workload", "Size", ...Object.values(FORM_TITLES), "Python row form"], rows);
}

function withSpread(seconds: number[] | undefined): string {
  if (!seconds) return "";
  const range = [Math.min(...seconds), Math.max(...seconds)].map((end) => end.toFixed(2));
  return `${median(seconds).toFixed(2)} (${seconds.length > 1 ? range.join("–") : "one run"})`;
}

function ratioTable({ workloads }: Results): string {
  const rows = Object.entries(workloads).map(([letter, measured]) => [
    letter,
    ...PEERS.map((peer) => withTarget(ratio(measured, peer), WORKLOADS[letter].targets[peer])),
  ]);
  return markdown(["Workload", ...PEERS.map((peer) => FORM_TITLES[peer])], rows);
}

function withTarget(value: number, target: number | undefined): string {
  if (Number.isNaN(value)) return "";
  const shown = value.toPrecision(3);
  if (target === undefined) return shown;
  const goal = Number(target.toPrecision(3));
  return value <= target ? `${shown} (meets ${goal})` : `**${shown} (misses ${goal})**`;
}

function meanSpeedUp({ workloads }: Results): string {
  const letters = Object.keys(workloads).filter((letter) =>
    ["rows", "groups"].includes(WORKLOADS[letter].shape),
  );
  if (letters.length === 0) return "";
  const [row, vectorised] = (["pythonRow", "pythonVectorised"] as const).map((peer) => {
    const product = letters.reduce((all, letter) => all / ratio(workloads[letter], peer), 1);
    return (product ** (1 / letters.length)).toFixed(1);
  });
  return (
    `By the geometric mean of ${letters.join(", ")}, spark-node is **${row} times** as fast as ` +
    `Python's row UDF (the target is 6), and ${vectorised} times as fast as vectorised Python.`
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

function settingsTable({ workloads }: Results): string {
  const tried = Object.entries(workloads).filter(([, { alternatives }]) => alternatives);
  const rows = ALTERNATIVE_SETTINGS.map((setting) => [
    `\`${setting}\``,
    ...tried.map(([, { alternatives }]) => alternatives?.[setting].toFixed(2) ?? ""),
  ]);
  return markdown(["Setting", ...tried.map(([letter]) => letter)], rows);
}

function markdown(header: string[], rows: string[][]): string {
  const lines = [header, header.map(() => "---"), ...rows];
  return lines.map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}
