import t from "tap";
import { scratchFolder } from "../../support/scratch.js";
import { startSidecar, stopSidecar } from "../../support/sidecar.js";
import { sidecarJob } from "./sidecar-job.js";

t.test("a job runs through a sidecar in namespaces of its own", { timeout: 600_000 }, async (t) => {
  const [dir, hidden] = [scratchFolder(), scratchFolder()];
  const sidecar = await startSidecar(dir, { hide: hidden });
  const { parent } = await sidecarJob(t, { sidecar, dir, hidden });
  t.equal(parent, 1, "the sidecar is process 1");
  t.equal(await stopSidecar(sidecar), 0);
});
