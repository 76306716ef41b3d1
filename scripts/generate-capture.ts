// Has real Spark fail a job, and keeps its capture as the fixture of today's format. Build first.
import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { CAPTURE_FORMAT } from "../src/protocol/capture-format.js";

const root = fileURLToPath(new URL("..", import.meta.url));
const fixtures = join(root, "test/fixtures/formats");

// The job runs from a folder that is then removed, so the capture is as one from another machine.
const folder = fs.mkdtempSync(join(tmpdir(), "job-"));
try {
  fs.mkdirSync(join(folder, "node_modules"));
  fs.symlinkSync(root, join(folder, "node_modules/spark-node"));
  fs.copyFileSync(join(fixtures, "captured.ts"), join(folder, "captured.ts"));
  fs.writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  fs.writeFileSync(join(folder, "unit.txt"), "credits");
  const options = ["--master", "local[1]", "--files", "unit.txt"];
  const settings = [`spark.node.capture.dir=${join(folder, "captures")}`, "spark.ui.enabled=false"];
  execFileSync(
    join(root, "bin/spark-node"),
    ["submit", ...options, ...settings.flatMap((setting) => ["--conf", setting]), "captured.ts"],
    { cwd: folder, stdio: "inherit", env: { ...process.env, SPARK_LOCAL_IP: "127.0.0.1" } },
  );
  const [capture] = fs.readdirSync(join(folder, "captures"));
  const fixture = join(fixtures, `captured_${CAPTURE_FORMAT}.capture`);
  fs.copyFileSync(join(folder, "captures", capture), fixture);
} finally {
  fs.rmSync(folder, { recursive: true, force: true });
}
