import { chmodSync } from "node:fs";
import type { Gateway } from "../gateway/gateway.js";

/** A new folder that only its owner can open, and that the JVM removes as it ends. */
export function privateFolder(gateway: Gateway, parent: string): string {
  const folder = gateway
    .class("org.apache.spark.util.Utils")
    .call("createTempDir", parent, "node")
    .call<string>("getAbsolutePath");
  chmodSync(folder, 0o700);
  return folder;
}
