import { unzipSync } from "fflate";
import { readdirSync, rmSync, statSync, symlinkSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { buildArchive } from "../../src/archive/build-archive.js";
import { definitionOf } from "../../src/functions/definition.js";
import { makeCommand } from "../../src/functions/make-command.js";
import { setRunningTask } from "../../src/functions/task-context.js";
import { EntryModule } from "../../src/modules/bundle-module.js";
import { decodeBundle } from "../../src/protocol/bundle-format.js";
import { decodeCommand } from "../../src/protocol/command.js";
import { loadBundle } from "../../src/worker/code/load-bundle.js";
import { userStack } from "../../src/worker/code/user-stack.js";
import { describeThrown } from "../../src/worker/failure.js";
import { enterFolders } from "../../src/worker/project/working-folder.js";
import { makeProject, tempFolder } from "../closure/project.js";
import { writeFiles } from "../support/scratch.js";

process.env.SPARK_NODE_CACHE = tempFolder(t);
const START = process.cwd();
const goHome = () => (enterFolders([]), process.chdir(START));
t.afterEach(goHome);

/** Packs a module, removes its project, and gives its exports as a worker gets them. */
async function onWorker(t, folder, entry, options = {}) {
  process.chdir(folder);
  const packed = new EntryModule(entry, options).packed();
  process.chdir(START);
  rmSync(folder, { recursive: true });
  const filesFolder = tempFolder(t);
  for (const crate of packed.crates) symlinkSync(crate, join(filesFolder, crate.split("/").at(-1)));
  setRunningTask({ context: {}, filesFolder });
  return { ...packed, exports: (await loadBundle(packed.bundle, packed.hash)).instantiate() };
}

function project(t, files) {
  const folder = tempFolder(t);
  writeFiles(folder, files);
  return folder;
}

/** The head of a library for Linux on this processor. */
function elf(machine) {
  const bytes = Buffer.alloc(64);
  bytes.write("\x7fELF\x02\x01\x01", "latin1");
  bytes.writeUInt16LE(3, 16);
  bytes.writeUInt16LE({ x64: 62, arm64: 183 }[machine], 18);
  return bytes;
}
const [HERE, OTHER] = process.arch === "x64" ? ["x64", "arm64"] : ["arm64", "x64"];

t.test("a module's bundle gives its exports", async (t) => {
  const {
    bundle,
    hash,
    sizes,
    warnings,
    exports: udfs,
  } = await onWorker(t, makeProject(t), "udfs.ts");
  t.equal(udfs.loud.fn("a"), "A 1");
  const names = (parts) => parts.map(({ name }) => name).sort();
  t.strictSame(
    [names(sizes.code), names(sizes.packages)],
    [["counter.ts", "udfs.ts"], ["esm-only"]],
  );
  t.match(warnings, { length: 1, 0: /^udfs\.ts:8: .*environment of the executor/ });

  const error = t.throws(udfs.frozen.fn, TypeError, "an ES module stays strict");
  t.match(userStack(error.stack)[0], / \(?udfs\.ts:9:/);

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

t.test("the same bytes from any folder, and whole paths for a debugger", async (t) => {
  const [first, second] = [makeProject(t), makeProject(t)].map(
    (it) => new EntryModule(join(it, "udfs.ts")),
  );
  t.equal(first.packed().hash, second.packed().hash);
  t.match(JSON.stringify(decodeBundle(first.inPlace().bundle).project), first.file);
});

t.test("modules mean what they mean to Node", async (t) => {
  const folder = project(t, {
    "package.json": '{ "type": "module" }',
    "tsconfig.json": '{ "compilerOptions": { "paths": { "@/*": ["./lib/*"] } } }',
    "main.ts": `import { order, bump, count } from "@/state";
      import "./a.js";
      import slow, * as all from "./slow.js";
      import sloppy from "./old.cjs";
      import rates from "./rates.json";
      import { named } from "cjs";
      import waits from "waits";
      export * from "./a.js";
      order.push("main");
      bump();
      const found: string[] = [];
      for await (const it of [Promise.resolve("x")]) found.push(it);
      const last = (await Promise.resolve({ y: "y" })).y;
      export const result = { order, count, slow, same: all.default === slow, sloppy: sloppy(), rates, named, waits, found, last };
      export const locale = async (name: string) => (await import(\`./locales/\${name}.json\`)).default;
      export const fail = () => { throw new Error("line 16"); };`,
    "lib/state.ts":
      "export const order: string[] = []; export let count = 0; export const bump = () => count++;",
    "a.ts":
      'import { order } from "@/state"; import "./b.js"; order.push("a"); export function hoisted() { return "hoisted"; }',
    "b.ts":
      'import { order } from "@/state"; import { hoisted } from "./a.js"; order.push(`b ${hoisted()}`);',
    "slow.ts": 'export default await new Promise((resolve) => setTimeout(resolve, 5, "slow"));',
    "old.cjs": "module.exports = function () { return (function () { return typeof this; })(); };",
    "rates.json": '{ "eur": 1 }',
    "locales/de.json": '"hallo"',
    "node_modules/cjs/index.js": 'Object.assign(module.exports, { named: "named" });',
    "node_modules/waits/package.json": '{ "type": "module", "main": "index.js" }',
    "node_modules/waits/index.js": 'export default await "waited";',
  });
  const { exports } = await onWorker(t, folder, "main.ts");
  t.same(exports.result, {
    ...{ order: ["b hoisted", "a", "main"], count: 1, slow: "slow", same: true, sloppy: "object" },
    ...{ rates: { eur: 1 }, named: "named", waits: "waited", found: ["x"], last: "y" },
  });
  t.same([exports.hoisted(), await exports.locale("de")], ["hoisted", "hallo"]);
  t.match(userStack(t.throws(exports.fail).stack)[0], "main.ts:16:");
});

t.test("pnpm's links, and a workspace's package with files of its own", async (t) => {
  const store = "node_modules/.pnpm";
  const folder = project(t, {
    [`${store}/a@1/node_modules/a/package.json`]: '{ "dependencies": { "b": "1" } }',
    [`${store}/a@1/node_modules/a/index.js`]: 'module.exports = { b: require("b") };',
    [`${store}/b@1/node_modules/b/index.js`]: "module.exports = {};",
    "packages/words/package.json": '{ "name": "@acme/words", "main": "index.ts" }',
    "packages/words/index.ts":
      'import fs from "node:fs"; export const read = (name: string) => fs.existsSync(`${__dirname}/${name}`);',
    "packages/words/words.txt": "",
    "packages/words/.env": "SECRET=1",
    "packages/app/package.json": '{ "name": "app" }',
    "packages/app/node_modules/@acme/.keep": "",
    "packages/app/main.ts":
      'import a from "a"; import b from "b"; export { read } from "@acme/words"; export const isOne = a.b === b;',
  });
  for (const [link, target] of [
    [`${store}/a@1/node_modules/b`, `${store}/b@1/node_modules/b`],
    ["packages/app/node_modules/a", `${store}/a@1/node_modules/a`],
    ["packages/app/node_modules/b", `${store}/b@1/node_modules/b`],
    ["packages/app/node_modules/@acme/words", "packages/words"],
  ]) {
    symlinkSync(join(folder, target), join(folder, link));
  }
  const { exports } = await onWorker(t, folder, "packages/app/main.ts");
  t.strictSame(
    [exports.isOne, exports.read("words.txt"), exports.read(".env")],
    [true, true, false],
  );
});

t.test("included files are found by a relative path, and from the module", async (t) => {
  const files = {
    "src/main.ts": `import fs from "node:fs"; import { udf } from "spark-node";
      const name = ["data/a", "txt"].join(".");
      export const texts = [name, new URL("./b c.txt", import.meta.url)].map((it) => fs.readFileSync(it, "utf8"));
      export const f = udf(() => 1, "int");`,
    "data/a.txt": "a",
    "src/b c.txt": "b",
  };
  const include = ["data", "src/b c.txt"];
  t.strictSame((await onWorker(t, project(t, files), "src/main.ts", { include })).exports.texts, [
    "a",
    "b",
  ]);

  goHome();
  process.chdir(project(t, files));
  t.strictSame((await buildArchive("src/main.ts", "udfs.zip", { include })).warnings, []);
  // A process evaluates the same code only once.
  writeFileSync("src/main.ts", `${files["src/main.ts"]}\nexport const other = 1;`);
  const { warnings } = await buildArchive("src/main.ts", "udfs.zip");
  t.match(warnings.sort(), {
    length: 2,
    0: /--include data\/a\.txt\.$/,
    1: /--include 'src\/b c\.txt'\.$/,
  });
  t.throws(() => new EntryModule("src/main.ts", { include: ["absent"] }), {
    code: "ERR_FILE_NOT_FOUND",
  });
});

t.test("an unchanged package is packed once", async (t) => {
  const folder = project(t, { "main.ts": 'import "once";', "node_modules/once/index.js": "1;" });
  const cache = join(process.env.SPARK_NODE_CACHE, "spark-node/packages");
  const packs = () => {
    new EntryModule(join(folder, "main.ts")).packed();
    return readdirSync(cache)
      .filter((it) => it.endsWith(".pack"))
      .map((it) => statSync(join(cache, it)).ino)
      .sort();
  };
  const first = packs();
  t.strictSame(packs(), first);
  writeFileSync(join(folder, "node_modules/once/index.js"), "22;");
  t.equal(packs().length, first.length + 1);
});

t.test("only the chosen platform's native code travels", async (t) => {
  const files = {
    "main.ts": 'import "spark-node"; export { load } from "multi";',
    "node_modules/multi/package.json":
      '{ "optionalDependencies": { "multi-x64": "1", "multi-arm64": "1" } }',
    "node_modules/multi/index.js": "exports.load = (name) => require(name);",
    "node_modules/multi/x64.node": elf("x64"),
    "node_modules/multi/arm64.node": elf("arm64"),
    "node_modules/multi-x64/package.json": '{ "os": ["linux"], "cpu": ["x64"] }',
    "node_modules/multi-arm64/package.json": '{ "os": ["linux"], "cpu": ["arm64"] }',
  };
  const contents = ({ sizes }) =>
    sizes.packages.flatMap(({ name, files }) => files.map(({ path }) => `${name}/${path}`));
  const explain = (load, name) => describeThrown(t.throws(() => load(name)));

  const own = await onWorker(t, project(t, files), "main.ts");
  t.strictSame(
    contents(own).filter((it) => it.includes("64")),
    [`multi/${HERE}.node`, `multi-${HERE}/package.json`],
  );
  t.match(
    explain(own.exports.load, `./${HERE}.node`),
    /The package multi has an addon that this executor .* cannot load.*Install multi on/,
  );

  const other = await onWorker(t, project(t, files), "main.ts", { platform: `linux-${OTHER}` });
  t.strictSame(
    contents(other).filter((it) => it.includes("64")),
    [`multi/${OTHER}.node`, `multi-${OTHER}/package.json`],
  );
  t.match(
    explain(other.exports.load, `./${HERE}.node`),
    new RegExp(`The package multi has native code for linux-${OTHER}.*--platform linux-${HERE}`),
  );

  const compiled = project(t, {
    "main.ts": 'import "built";',
    "node_modules/built/index.js": "",
    "node_modules/built/a.node": elf(HERE),
  });
  t.throws(
    () => new EntryModule(join(compiled, "main.ts"), { platform: `linux-${OTHER}` }).packed(),
    {
      code: "ERR_CANNOT_TRAVEL",
      message: new RegExp(`package built .* none for linux-${OTHER}`),
    },
  );
});

t.test("an archive lists its crate among the executor's files", async (t) => {
  const { bytes } = await buildArchive(join(makeProject(t), "udfs.ts"), "udfs.jar");
  const files = unzipSync(bytes);
  const crates = JSON.parse(Buffer.from(files["sparknode/manifest.json"])).files.filter((it) =>
    it.endsWith(".crate"),
  );
  t.match(crates, { length: 1 });
  t.ok(files[`sparknode/${crates[0]}`].length > 0);
});

t.test("what cannot be bundled", async (t) => {
  const folder = project(t, {
    "node_modules/huge/index.js": "throw 1;",
    "node_modules/huge/weights.bin": "",
  });
  const entry = join(folder, "entry.ts");
  const refuses = (source, code, message) => {
    writeFileSync(entry, source);
    return t.rejects(buildArchive(entry, "udfs.zip"), { code, message });
  };
  t.throws(() => new EntryModule(entry), { code: "ERR_FILE_NOT_FOUND" });
  await refuses('import "missing";', "ERR_BUNDLE_FAILED", /"missing" \(.*entry\.ts:1\)/);
  await refuses("export const = 1;", "ERR_BUNDLE_FAILED", /entry\.ts:1/);
  truncateSync(join(folder, "node_modules/huge/weights.bin"), 2 ** 31);
  await refuses('import "huge";', "ERR_TOO_LARGE", /limit of 1024\.0 MB.*huge \(2048\.0 MB\)/);
});
