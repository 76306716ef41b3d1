export type Form =
  "sparkNode" | "operatorOff" | "pythonRow" | "pythonVectorised" | "java" | "builtIn";

export const FORM_TITLES: Readonly<Record<Form, string>> = {
  sparkNode: "spark-node",
  operatorOff: "Operator off",
  pythonRow: "Python row",
  pythonVectorised: "Python vectorised",
  java: "Java UDF",
  builtIn: "Built-in",
};

export interface Measured {
  readonly size: number;
  /** Which of PySpark's row forms was the faster. */
  readonly pythonRowForm: string | null;
  readonly seconds: Partial<
    Record<Form | `${Form}Filtered` | "sparkNodeOnRows" | "scan" | "plainLoop", number[]>
  >;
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

/** One form's time as a multiple of another's. */
export function ratio(
  ours: readonly number[] | undefined,
  peer: readonly number[] | undefined,
): number {
  return median(ours) / median(peer);
}

/** How many times as fast as the peer we are, by the geometric mean of some workloads. */
export function speedUp({ workloads }: Results, letters: readonly string[], peer: Form): number {
  const product = letters.reduce((all, letter) => {
    const { seconds } = workloads[letter];
    return all * ratio(seconds[peer], seconds.sparkNode);
  }, 1);
  return product ** (1 / letters.length);
}
