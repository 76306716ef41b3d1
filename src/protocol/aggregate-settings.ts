import { protocolError } from "./limits.js";

const STEPS = ["whole", "fold", "sortedFold", "merge"] as const;

/** The part of an aggregation that a task is. protocol-docs/operator.md describes each. */
export type AggregateStep = (typeof STEPS)[number];

export const STEP_SETTING = "spark.node.aggregate.step";
export const CONDITIONAL_SETTING = "spark.node.aggregate.conditional";

export interface AggregateSettings {
  readonly step: AggregateStep;
  /** For each call, whether its last argument says if a row counts. */
  readonly conditional: readonly boolean[];
}

/** Only our own operator sends these. */
export function readAggregateSettings(
  settings: Readonly<Record<string, string>>,
): AggregateSettings {
  const step = STEPS.find((it) => it === (settings[STEP_SETTING] ?? "whole"));
  if (!step) throw protocolError(`an aggregate has no step called ${settings[STEP_SETTING]}`);
  const flags = settings[CONDITIONAL_SETTING]?.split(",") ?? [];
  return { step, conditional: flags.map((flag) => flag === "true") };
}
