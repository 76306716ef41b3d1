import { Option } from "commander";
import { choiceOption, wholeNumber } from "../option-values.js";

const OUTPUT_FORMATS = ["table", "jsonl", "csv"] as const;
export type OutputFormat = (typeof OUTPUT_FORMATS)[number];

/** What `run` and `replay` both take. */
export interface LocalOptions {
  readonly format: OutputFormat;
  readonly inspectBrk?: boolean;
  readonly inspectPort: number;
  readonly profile?: string;
}

export const FORMAT_OPTION = choiceOption(
  "--format <format>",
  "how to print the results",
  OUTPUT_FORMATS,
).default("table");

export const PROFILE_OPTION = new Option(
  "--profile <file>",
  "write a CPU profile, and print the hottest lines",
);

export const INSPECT_OPTION = new Option(
  "--inspect-brk",
  "wait for a debugger, and pause once the code is loaded",
);

export const INSPECT_PORT_OPTION = new Option(
  "--inspect-port <port>",
  "the debugger's port on loopback; 0 takes a free one",
)
  .argParser(wholeNumber(65535))
  .default(9229)
  .implies({ inspectBrk: true });
