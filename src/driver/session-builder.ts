import { hasCode } from "./has-code.js";
import { activeDriver, type Driver } from "./jvm/driver.js";
import {
  checkSettingName,
  settingEntries,
  type Settings,
  type SettingValue,
} from "./jvm/settings.js";
import { startDriver } from "./jvm/start-driver.js";
import { sessionFor, type SparkSession } from "./session.js";

// Calls take turns, so that two at once start one Spark.
let previousCall: Promise<unknown> = Promise.resolve();

/** What `SparkSession.builder()` gives. Its settings override those of `spark-node submit`. */
export class SessionBuilder {
  readonly #settings = new Map<string, string>();

  appName(name: string): this {
    return this.config("spark.app.name", name);
  }

  master(url: string): this {
    return this.config("spark.master", url);
  }

  config(key: string, value: SettingValue): this;
  config(settings: Settings): this;
  config(key: string | Settings, value?: SettingValue): this {
    for (const [name, text] of settingEntries(key, value)) {
      checkSettingName(name);
      this.#settings.set(name, text);
    }
    return this;
  }

  /** Starts Spark, unless it is running: then only the settings that can still change are set. */
  getOrCreate(): Promise<SparkSession> {
    const settings = new Map(this.#settings);
    const session = previousCall.then(() => getOrStart(settings)).then(sessionFor);
    previousCall = session.catch(() => undefined);
    return session;
  }
}

async function getOrStart(settings: ReadonlyMap<string, string>): Promise<Driver> {
  const running = activeDriver();
  if (!running) return startDriver(settings);
  try {
    const builder = running.gateway.class(running.api.sessionClass).call("builder");
    for (const [key, value] of settings) builder.call("config", key, value);
    builder.call("getOrCreate");
    return running;
  } catch (error) {
    if (!hasCode(error, "ERR_JVM_EXITED")) throw error;
    await running.stop();
    return startDriver(settings);
  }
}
