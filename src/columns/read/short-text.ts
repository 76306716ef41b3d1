import { compileFunction } from "node:vm";

/** V8 copies a part of a string that is shorter than this, and makes a view, which is slower to read, of any other. */
export const SHORTEST_VIEW = 13;
export const LONGEST_SHORT = 24;

/**
 * Makes a string of at most `LONGEST_SHORT` character codes. A call with a fixed count of arguments
 * stays in compiled code, where Node's decoders leave it for C++.
 */
export const shortText = compileFunction(
  `switch (length) {
    ${Array.from({ length: LONGEST_SHORT + 1 }, (_, length) => {
      const codes = Array.from({ length }, (_, at) => `codes[start + ${at}]`);
      return `case ${length}: return String.fromCharCode(${codes.join()});`;
    }).join("\n")}
  }`,
  ["codes", "start", "length"],
) as (codes: Uint8Array | Uint16Array, start: number, length: number) => string;

const units = new Uint16Array(LONGEST_SHORT);

/** For at most `LONGEST_SHORT` bytes that are known to be whole characters of UTF-8. */
export function decodeShort(bytes: Uint8Array, start: number, end: number): string {
  let length = 0;
  for (let at = start; at < end;) {
    let code = bytes[at++];
    if (code >= 0x80) {
      const further = code < 0xe0 ? 1 : code < 0xf0 ? 2 : 3;
      code &= 0x3f >> further;
      for (const last = at + further; at < last; at++) code = (code << 6) | (bytes[at] & 0x3f);
      if (code > 0xffff) {
        units[length++] = 0xd7c0 + (code >> 10);
        code = 0xdc00 + (code & 0x3ff);
      }
    }
    units[length++] = code;
  }
  return shortText(units, 0, length);
}
