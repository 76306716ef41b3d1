import type { JavaObject } from "./gateway/gateway.js";
import { checkSettingName, settingEntries, type SettingValue } from "./jvm/settings.js";

/** What `spark.conf` gives: the session's settings. */
export class RuntimeConfig {
  readonly #conf: JavaObject;

  constructor(conf: JavaObject) {
    this.#conf = conf;
  }

  /** The value that is set, else `fallback`, else Spark's default. It throws if there is none. */
  get(key: string): string;
  get<Fallback>(key: string, fallback: Fallback): string | Fallback;
  get(key: string, ...fallback: unknown[]): unknown {
    if (fallback.length === 0) return this.#conf.call<string>("get", key);
    return this.#conf.call<string | null>("get", key, null) ?? fallback[0];
  }

  set(key: string, value: SettingValue): void {
    checkSettingName(key);
    this.#conf.call("set", ...settingEntries(key, value)[0]);
  }

  unset(key: string): void {
    this.#conf.call("unset", key);
  }
}
