import type { JavaObject } from "../gateway/gateway.js";
import { activeDriver, type Driver } from "./driver.js";

/** The JVM object behind a column or a window, which a job may build before it has a session. */
export class Deferred {
  readonly #make: (driver: Driver) => JavaObject;
  #made: JavaObject | undefined;

  /** Made at once if a session is running, so that a mistake is thrown at its own line. */
  constructor(make: (driver: Driver) => JavaObject) {
    this.#make = make;
    const driver = activeDriver();
    if (driver) this.in(driver);
  }

  in(driver: Driver): JavaObject {
    if (this.#made?.gateway !== driver.gateway) this.#made = this.#make(driver);
    return this.#made;
  }
}
