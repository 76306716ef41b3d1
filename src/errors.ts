/** Stable across releases. docs/errors.md lists every code, and a test holds it to the source. */
export type ErrorCode = `ERR_${Uppercase<string>}`;

/** Every error that spark-node raises. The message says what failed, where, and what to do. */
export class SparkNodeError extends Error {
  override name = "SparkNodeError";

  constructor(
    readonly code: ErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** An error as a worker reports it. A TypeScript driver takes the code from the brackets. */
export function errorText(error: unknown): string {
  if (error instanceof SparkNodeError) return `[${error.code}] ${error.message}`;
  const details = error instanceof Error ? error.stack : String(error);
  return `[ERR_INTERNAL] The worker failed unexpectedly: ${details}`;
}
