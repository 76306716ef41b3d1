import { TextDecoder } from "node:util";
import { INVALID_UTF8_SETTING, parseInvalidUtf8 } from "../../columns/read/invalid-utf8.js";
import { SparkNodeError } from "../../errors.js";
import { SETTING_VARIABLES } from "../../protocol/settings.js";
import { invalidInput } from "../input-file.js";
import { startsWith, type Source } from "../source.js";

/** A source's text, less any byte-order mark. Bytes that are not of its encoding are refused. */
export async function* decodeText(source: Source, encoding?: string): AsyncGenerator<string> {
  const decoder = makeDecoder(markedEncoding(source) ?? encoding ?? unmarkedEncoding(source));
  let line = 1;
  let piece: Buffer = Buffer.alloc(0);
  const decode = (stream: boolean): string => {
    try {
      return decoder.decode(stream ? piece : undefined, { stream });
    } catch {
      throw invalidInput(
        `${source.name}, line ${line + linesBeforeDamage(piece, decoder.encoding)}`,
        `the text is not ${decoder.encoding.toUpperCase()}. Say what it is with --encoding: a ` +
          "spreadsheet in Western Europe or the Americas saves windows-1252.",
      );
    }
  };
  for await (piece of source.bytes) {
    const text = decode(true);
    for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) line++;
    yield text;
  }
  yield decode(false);
}

function markedEncoding(source: Source): string | undefined {
  if (startsWith(source, "\xff\xfe\0\0") || startsWith(source, "\0\0\xfe\xff")) {
    throw invalidInput(source.name, "the text is UTF-32. Save it as UTF-8 or UTF-16.");
  }
  if (startsWith(source, "\xef\xbb\xbf")) return "utf-8";
  if (startsWith(source, "\xff\xfe")) return "utf-16le";
  return startsWith(source, "\xfe\xff") ? "utf-16be" : undefined;
}

/** Delimiters, digits and line ends are ASCII, so UTF-16 has many zero bytes, on one side. */
function unmarkedEncoding({ head, isSparks }: Source): string {
  const zeros = [0, 0];
  head.forEach((byte, at) => (zeros[at % 2] += Number(byte === 0)));
  // Spark's UTF-8 may hold any character, zeros too, but not on one side alone.
  const evidence = isSparks ? Math.abs(zeros[0] - zeros[1]) / 2 : zeros[0] + zeros[1];
  if (evidence < head.length / 8) return "utf-8";
  return zeros[0] > zeros[1] ? "utf-16be" : "utf-16le";
}

function makeDecoder(encoding: string): TextDecoder {
  const replaces =
    parseInvalidUtf8(process.env[SETTING_VARIABLES[INVALID_UTF8_SETTING]]) === "replace";
  try {
    const lenient = new TextDecoder(encoding);
    return replaces && lenient.encoding === "utf-8"
      ? lenient
      : new TextDecoder(encoding, { fatal: true });
  } catch {
    throw new SparkNodeError(
      "ERR_INVALID_ARGUMENT",
      `There is no encoding ${encoding}. Give a name that browsers know, such as utf-8, ` +
        "windows-1252, iso-8859-2, macintosh, shift_jis or gbk.",
    );
  }
}

function linesBeforeDamage(piece: Buffer, encoding: string): number {
  // The piece may start inside a character, which is no damage.
  const text = new TextDecoder(encoding).decode(piece).replace(/^\ufffd+/, "");
  return text.slice(0, Math.max(0, text.indexOf("\ufffd"))).split("\n").length - 1;
}
