import { SparkNodeError } from "../../errors.js";
import { SETTING_VARIABLES } from "../../protocol/settings.js";
import type { JavaObject } from "../gateway/gateway.js";
import { invalidArgument } from "../invalid-argument.js";

export type SettingValue = string | number | bigint | boolean;
export type Settings = Readonly<Record<string, SettingValue>>;

/** The arguments of `config` or `option`, a key and a value or an object of them, as text. */
export function settingEntries(key: string | Settings, value?: SettingValue): [string, string][] {
  const entries = typeof key === "object" ? Object.entries(key) : [[key, value] as const];
  return entries.map(([name, given]) => {
    if (["string", "number", "bigint", "boolean"].includes(typeof given))
      return [name, String(given)];
    throw invalidArgument(`"${name}" takes a string, a number or a boolean`, given);
  });
}

/** Spark takes any key, so a misspelt one of ours would otherwise do nothing, silently. */
export function checkSettingName(key: string): void {
  if (!key.startsWith("spark.node.") || key in SETTING_VARIABLES) return;
  throw new SparkNodeError(
    "ERR_INVALID_SETTING",
    `There is no setting ${key}. spark-node's are ${Object.keys(SETTING_VARIABLES).join(", ")}.`,
  );
}

/** A `SparkConf`'s settings under a prefix, without the prefix. */
export function settingsWithPrefix(conf: JavaObject, prefix: string): [string, string][] {
  return conf
    .call("getAllWithPrefix", prefix)
    .elements()
    .map((pair) => [pair.call<string>("_1"), pair.call<string>("_2")]);
}
