import { CLEAR_LINE } from "../tell.js";

/** The process's real stdout, which only results reach. */
export interface ResultStream {
  /** A promise is back-pressure. */
  write(text: string): Promise<void> | undefined;
}

/** Takes stdout for results. From now on, what user code prints there goes to stderr. */
export function claimStdout(onClosed: (error: NodeJS.ErrnoException) => void): ResultStream {
  const { stdout, stderr } = process;
  const write = stdout.write.bind(stdout);
  // The first covers the console and whatever else holds the stream, the second those who ask
  // for its file descriptor.
  stdout.write = stderr.write.bind(stderr);
  Object.defineProperty(process, "stdout", { value: stderr, configurable: true });
  stdout.on("error", onClosed);
  return {
    write(text) {
      if (text === "") return undefined;
      if (stdout.isTTY && stderr.isTTY) stderr.write(CLEAR_LINE);
      return new Promise((resolve) => write(text, (error) => error ?? resolve()));
    },
  };
}
