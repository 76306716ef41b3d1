// How `spark-node submit` hands its spark-submit options to the job, which starts Spark with them.
const VARIABLE = "SPARK_NODE_SUBMIT_OPTIONS";

export function setSubmitOptions(options: readonly string[]): void {
  process.env[VARIABLE] = JSON.stringify(options);
}

export function submitOptions(): string[] {
  return JSON.parse(process.env[VARIABLE] ?? "[]") as string[];
}
