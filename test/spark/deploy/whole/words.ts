export function refuse(id: bigint): string {
  throw new Error(`no good: ${id}`);
}
