import type { JavaValue } from "../gateway/codec.js";
import type { JavaObject } from "../gateway/gateway.js";
import type { Driver } from "../jvm/driver.js";
import { settingEntries, type Settings, type SettingValue } from "../jvm/settings.js";

/** What Spark's readers and writers share. As in Spark, each setter changes the object itself. */
export abstract class SourceBuilder {
  constructor(
    protected readonly driver: Driver,
    protected readonly java: JavaObject,
  ) {}

  format(source: string): this {
    return this.set("format", source);
  }

  option(key: string, value: SettingValue): this {
    return this.options({ [key]: value });
  }

  options(options: Settings): this {
    for (const [key, value] of settingEntries(options)) this.set("option", key, value);
    return this;
  }

  protected set(method: string, ...args: JavaValue[]): this {
    this.java.call(method, ...args);
    return this;
  }
}
