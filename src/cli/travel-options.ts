import { Option } from "commander";
import { PLATFORMS } from "../modules/travel-options.js";
import { choiceOption, repeated } from "./option-values.js";

export const INCLUDE_OPTION = new Option(
  "--include <path>",
  "a file or folder of the project that travels too; may be repeated",
).argParser(repeated);

export const PLATFORM_OPTION = choiceOption(
  "--platform <platform>",
  "whose prebuilt addons travel (default: this machine's)",
  PLATFORMS,
);
