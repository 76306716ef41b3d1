/** The text after its first lines. They need not be valid CSV. */
export async function* skipLines(
  text: AsyncIterable<string>,
  count: number,
): AsyncGenerator<string> {
  // A piece may end between the two halves of a line end.
  let carried = "";
  for await (const piece of text) {
    let rest = carried + piece;
    for (let end; count > 0 && (end = /\r\n|\n|\r(?!$)/.exec(rest)); count--) {
      rest = rest.slice(end.index + end[0].length);
    }
    carried = count > 0 && rest.endsWith("\r") ? "\r" : "";
    if (count === 0) yield rest;
  }
}
