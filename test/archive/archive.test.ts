import { unzipSync } from "fflate";
import { join } from "node:path";
import t from "tap";
import { buildArchive } from "../../src/archive/build-archive.js";
import { decodeCommand } from "../../src/protocol/command.js";

const IMPORTS = 'import { aggregateUdf, groupUdf, udf } from "spark-node";';
const SCALAR = 'udf((n) => n, "int")';
const GROUP = 'groupUdf(() => [], "n int")';

function build(t, source, output) {
  return buildArchive(join(t.testdir({ "udfs.ts": `${IMPORTS}\n${source}` }), "udfs.ts"), output);
}

function unpack({ bytes }, folder) {
  const files = unzipSync(bytes);
  const text = (name) => Buffer.from(files[`${folder}/${name}`]).toString();
  return { files, text, manifest: JSON.parse(text("manifest.json")) };
}

const commandOf = (base64) => decodeCommand(Buffer.from(base64, "base64"));

t.test("a .zip is a Python package of every exported function", async (t) => {
  const source = `export const plain = ${SCALAR}, groups = ${GROUP}, limit = 3;
    export const named = udf(() => 1, "long", { name: "shown", deterministic: false });`;
  const { text, manifest } = unpack(await build(t, source, "out/mine.zip"), "mine");
  t.match(text("__init__.py"), /^groups = _functions\.GroupFunction\("groups"\)$/m);
  t.match(manifest, {
    format: 1,
    worker: /^spark-node-worker-[0-9a-f]{16}\.cjs$/,
    functions: [
      { exportName: "groups", evalType: 201, wrappedCommand: undefined },
      { exportName: "named", displayName: "shown", type: '"long"', deterministic: false },
      { exportName: "plain", displayName: "plain", evalType: 204 },
    ],
  });
  t.equal(manifest.functions.length, 3);
  t.strictSame(manifest.files, [manifest.worker], "a small bundle is in the command");
  const { command, wrappedCommand } = manifest.functions[2];
  t.match(commandOf(command).header, { exportName: "plain", spareArguments: 0 });
  t.match(commandOf(wrappedCommand).header, { exportName: "plain", spareArguments: 1 });
});

t.test("a captured function's type and hint have its error", async (t) => {
  const source = 'export const f = udf(() => 1, "int", { onError: "capture" });';
  const { text, manifest } = unpack(await build(t, source, "mine.zip"), "mine");
  t.match(
    text("__init__.py"),
    '\n"udf, struct<value:int,error:struct<code:string,message:string>>"\n',
  );
  t.match(JSON.parse(manifest.functions[0].type).fields, [
    { name: "value", type: "integer" },
    { name: "error" },
  ]);
});

t.test("a large bundle is a file beside the worker", async (t) => {
  const source = `export const f = udf(() => "${"x".repeat(20_000)}", "string");`;
  const { files, manifest } = unpack(await build(t, source, "udfs.jar"), "sparknode");
  const { header, bundle } = commandOf(manifest.functions[0].command);
  t.equal(bundle.length, 0);
  t.strictSame(header.bundleSource, { in: "file", path: manifest.files[1] });
  t.ok(files[`sparknode/${manifest.files[1]}`].length > 20_000);
});

t.test("a .jar holds what SQL can call, under names that Python would refuse", async (t) => {
  const archive = await build(
    t,
    `export const lambda = ${SCALAR}, groups = ${GROUP};`,
    "my-udfs.jar",
  );
  const { files, manifest } = unpack(archive, "sparknode");
  const names = (functions) => functions.map(({ exportName }) => exportName);
  t.ok(files["sparknode/Extensions.class"]);
  t.strictSame(names(manifest.functions), ["lambda"]);
  t.strictSame(names(archive.leftOut), ["groups"]);
});

const ONE = `export const f = ${SCALAR};`;
const REFUSALS = [
  ["export const n = 1;", "udfs.zip", /exports no spark-node function/],
  [ONE, "udfs.tar", /End its name in \.zip for PySpark, or in \.jar/],
  [ONE, "my-udfs.zip", /"my-udfs" is not a Python identifier/],
  [ONE, "udfs.v2.zip", /"udfs.v2" is not a Python identifier/],
  [ONE, "class.zip", /"class" is a Python keyword/],
  [`export const lambda = ${SCALAR};`, "udfs.zip", /"lambda".* is a Python keyword/],
  [`export const f$ = ${SCALAR};`, "udfs.zip", /"f\$".* is not a Python identifier/],
  [`export const register = ${SCALAR};`, "udfs.zip", /"register".* is taken by the package/],
  [`${ONE} export const F = f;`, "udfs.jar", /F and f would be one function/],
  [`export const groups = ${GROUP};`, "udfs.jar", /SQL cannot call.*Build a \.zip/],
  ['throw new Error("too soon");', "udfs.zip", /threw Error: too soon\s+at .*udfs\.ts:2/],
] as const;

for (const [source, output, message] of REFUSALS) {
  t.test(`refuses: ${message.source}`, async (t) => {
    await t.rejects(build(t, source, output), { code: /^ERR_/, message });
  });
}
