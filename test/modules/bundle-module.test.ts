import { writeFileSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { bundleModule } from "../../src/modules/bundle-module.js";
import { makeCommand } from "../../src/functions/make-command.js";
import { definitionOf } from "../../src/functions/definition.js";
import { decodeBundle } from "../../src/protocol/bundle-format.js";
import { decodeCommand } from "../../src/protocol/command.js";
import { loadBundle } from "../../src/worker/code/load-bundle.js";
import { userStack } from "../../src/worker/code/user-stack.js";
import { makeProject } from "../closure/project.js";

t.test("a module's bundle gives its exports", async (t) => {
  const folder = makeProject(t);
  const { bundle, hash, inputs, warnings } = bundleModule(join(folder, "udfs.ts"));
  const udfs = loadBundle(bundle, hash).instantiate();
  t.equal(udfs.loud.fn("a"), "A 1");
  t.strictSame(inputs.map(({ path }) => path).sort(), [
    "counter.ts",
    "node_modules/esm-only/index.js",
    "udfs.ts",
  ]);
  t.match(warnings, { length: 1, 0: /^udfs\.ts:8: .*environment of the executor/ });

  const error = t.throws(udfs.frozen.fn, TypeError, "an ES module stays strict");
  t.match(userStack(error.stack)[0], / udfs\.ts:9:/);

  const definition = definitionOf(udfs.loud);
  const inline = { hash, source: { in: "command" }, bytes: bundle };
  const command = decodeCommand(makeCommand(definition, "loud", inline, { exportName: "loud" }));
  t.match(command.header, {
    kind: "scalar",
    returns: "string",
    bundleHash: hash,
    exportName: "loud",
  });
  t.ok(bundle.equals(command.bundle));
  const apart = { ...inline, source: { in: "broadcast", id: "1" } };
  t.equal(decodeCommand(makeCommand(definition, "loud", apart)).bundle.length, 0);
});

t.test("the same bytes from any folder, unless paths are asked for", async (t) => {
  const [first, second] = [makeProject(t), makeProject(t)].map((it) => join(it, "udfs.ts"));
  t.equal(bundleModule(first).hash, bundleModule(second).hash);
  const { sourceMap } = decodeBundle(bundleModule(first, { absolutePaths: true }).bundle);
  t.ok(JSON.parse(sourceMap).sources.includes(first));
});

t.test("what cannot be bundled", async (t) => {
  const entry = join(makeProject(t), "entry.ts");
  const refuses = (source, code, message) => {
    writeFileSync(entry, source);
    t.throws(() => bundleModule(entry), { code, message });
  };
  t.throws(() => bundleModule(entry), { code: "ERR_FILE_NOT_FOUND" });
  refuses('export * from "native";', "ERR_CANNOT_TRAVEL", /package native loads a native addon/);
  refuses('export * from "reads-files";', "ERR_CANNOT_TRAVEL", /reads-files reads files beside/);
  refuses(
    'import fs from "node:fs"; export const a = fs.readFileSync(new URL("a", import.meta.url));',
    "ERR_CANNOT_TRAVEL",
    /entry\.ts:1\).*sparkFile/,
  );
  refuses('import "missing";', "ERR_BUNDLE_FAILED", /"missing" \(entry\.ts:1\)/);
  refuses("export const = 1;", "ERR_BUNDLE_FAILED", /entry\.ts:1/);
});
