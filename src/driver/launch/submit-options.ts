// How `spark-node submit` hands its spark-submit options to the job, which starts Spark with them.
export const SUBMIT_OPTIONS_VARIABLE = "SPARK_NODE_SUBMIT_OPTIONS";

export function setSubmitOptions(options: readonly string[]): void {
  process.env[SUBMIT_OPTIONS_VARIABLE] = JSON.stringify(options);
}

export function submitOptions(): string[] {
  return JSON.parse(process.env[SUBMIT_OPTIONS_VARIABLE] ?? "[]") as string[];
}
