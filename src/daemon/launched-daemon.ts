import { parentExecutor } from "./parent-executor.js";
import { Reaper } from "./reaper.js";
import { serveExecutor } from "./serve-executor.js";

/** The daemon that an executor launches for itself. */
export async function runLaunchedDaemon(): Promise<void> {
  const reaper = new Reaper();
  try {
    await serveExecutor(parentExecutor(), reaper);
  } finally {
    await reaper.close();
  }
}
