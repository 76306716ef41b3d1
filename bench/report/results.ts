import type { Peer } from "../workloads.js";

export type Form = Peer | "sparkNode";

export const FORM_TITLES: Readonly<Record<Form, string>> = {
  sparkNode: "spark-node",
  pythonRow: "Python row",
  pythonVectorised: "Python vectorised",
  java: "Java UDF",
  builtIn: "Built-in",
  floor: "Floor",
};

export interface Measured {
  readonly size: number;
  /** Which of PySpark's row forms was the faster. */
  readonly pythonRowForm: string;
  readonly seconds: Partial<Record<Form, number[]>>;
  /** Our time under each other setting, as a multiple of the usual. */
  readonly alternatives?: Record<string, number>;
  readonly scale?: { megabytes: number; tenfoldMegabytes: number; tenfoldSeconds: number };
}

export interface Results {
  readonly machine: string;
  readonly versions: Record<string, string>;
  readonly settings: string[];
  readonly workloads: Record<string, Measured>;
}

/** NaN if there are none. */
export function median(values: readonly number[] = []): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Our time as a multiple of the peer's. */
export function ratio({ seconds }: Measured, peer: Form): number {
  return median(seconds.sparkNode) / median(seconds[peer]);
}
