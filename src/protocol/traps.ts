/** A sentence for an error's end, which points to a heading on the page of Spark's traps. */
export function seeTrap(heading: string): string {
  return `See docs/spark-traps.md#${heading} in spark-node.`;
}
