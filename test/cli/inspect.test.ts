import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import t from "tap";
import { BIN } from "../support/cli.js";
import { inspectorUrl, valueAtBreakpoint } from "../support/inspector-client.js";
import { ROOT } from "../support/run.js";

async function debug(file, args, lineText, expression) {
  const path = join(ROOT, "test/fixtures", file);
  const words = [BIN, ...args, "--inspect-brk", "--inspect-port", "0"];
  const child = spawn(process.execPath, words, { cwd: join(path, ".."), timeout: 120_000 });
  const closed = once(child, "close");
  const url = await inspectorUrl(child.stderr);
  const value = await valueAtBreakpoint(url, pathToFileURL(path).href, lineText, expression);
  return { value, code: (await closed)[0] };
}

t.test("run stops at a breakpoint in the .ts file", async (t) => {
  const args = ["run", "udfs.ts", "greet", "--input", "people.csv"];
  t.same(await debug("cli/udfs.ts", args, "const greeting", "name"), { value: "José", code: 0 });
});

t.test("replay finds the source here, though the job ran in another folder", async (t) => {
  const args = ["replay", "captured_1.capture"];
  const stopped = await debug("formats/captured.ts", args, "const rate =", "[currency, unit]");
  t.same(stopped, { value: ["EUR", "credits"], code: 1 });
});
