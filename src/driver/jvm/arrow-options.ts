import type { ArrowOptions } from "../../columns/batch.js";
import type { Driver } from "./driver.js";

/** How the session lays out the Arrow batches that it exchanges with the driver. */
export function arrowOptions({ session, api }: Driver): ArrowOptions {
  const conf = session.call("sessionState").call("conf");
  return {
    timeZone: conf.call<string>("sessionLocalTimeZone"),
    largeVarTypes: api.driverHasLargeVarTypes && conf.call<boolean>("arrowUseLargeVarTypes"),
  };
}
