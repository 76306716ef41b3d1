/** Takes items until `isEnough` says so, and gives them, with a stream that still has them all. */
export async function peek<Item>(
  stream: AsyncIterable<Item>,
  isEnough: (taken: readonly Item[]) => boolean,
): Promise<{ taken: Item[]; all: AsyncIterable<Item> }> {
  const iterator = stream[Symbol.asyncIterator]();
  const taken: Item[] = [];
  while (!isEnough(taken)) {
    const step = await iterator.next();
    if (step.done) break;
    taken.push(step.value);
  }
  async function* all(): AsyncGenerator<Item> {
    yield* taken;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return { taken, all: all() };
}

/** For `peek`: whether the pieces hold this many bytes or characters. */
export function reaches(length: number): (pieces: readonly { length: number }[]) => boolean {
  return (pieces) => pieces.reduce((sum, piece) => sum + piece.length, 0) >= length;
}
