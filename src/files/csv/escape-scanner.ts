import type { Escape } from "../input-options.js";

type State = "start" | "plain" | "quoted" | "escaped" | "closed";

/** Follows CSV text, a piece at a time, as one kind of escape reads it. */
export class EscapeScanner {
  /** A quoted cell goes on after its closing quote, or has two quotes under backslash escapes. */
  isBroken = false;
  /** A cell has a quote and does not start with one, as in 5" pipe. */
  hasStrayQuote = false;
  /** A backslash in quotes escapes nothing. Spark would have doubled it. */
  hasLoneBackslash = false;
  state: State = "start";

  constructor(
    private readonly escape: Escape,
    private readonly delimiter: string,
  ) {}

  /** Scans up to the first backslash inside quotes, and gives its index, or -1. */
  findBackslash(text: string): number {
    // With no quote in it, only the text's end bears on what follows.
    const isPlain = this.state !== "quoted" && !text.includes('"');
    for (let at = isPlain ? Math.max(0, text.trimEnd().length - 1) : 0; at < text.length; at++) {
      if (this.state === "quoted" && text[at] === "\\") return at;
      this.#step(text[at]);
    }
    return -1;
  }

  /** Scans the text, and gives it with any backslash escapes written as RFC 4180 has them. */
  rewrite(text: string): string {
    let result = "";
    let copied = 0;
    for (let at = 0; at < text.length; at++) {
      const char = text[at];
      if (this.state === "escaped" && char !== "\\") result += char === '"' ? char : "\\";
      this.#step(char);
      if (this.state !== "escaped") continue;
      result += text.slice(copied, at);
      copied = at + 1;
    }
    return result + text.slice(copied);
  }

  get isInQuotes(): boolean {
    return this.state === "quoted" || this.state === "escaped";
  }

  #step(char: string): void {
    const { state } = this;
    if (state === "quoted") {
      if (char === '"') this.state = "closed";
      else if (char === "\\" && this.escape === "backslash") this.state = "escaped";
    } else if (state === "escaped") {
      this.hasLoneBackslash ||= char !== '"' && char !== "\\";
      this.state = "quoted";
    } else if (char === "\n" || char === "\r" || this.delimiter.includes(char)) {
      this.state = "start";
    } else if (char === '"') {
      this.isBroken ||= state === "closed" && this.escape === "backslash";
      this.hasStrayQuote ||= state === "plain";
      if (state !== "plain") this.state = "quoted";
    } else if (char !== " " || state === "plain") {
      this.isBroken ||= state === "closed";
      this.state = "plain";
    }
  }
}
