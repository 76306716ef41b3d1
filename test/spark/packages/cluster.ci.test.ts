// npm packages on a cluster whose workers see neither the project nor its node_modules.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import t from "tap";
import { startCluster } from "../../support/cluster.js";
import { scratchFolder } from "../../support/scratch.js";
import { ROOT, run } from "../../support/spark.js";
import { confOptions, EXTENSIONS, succeed } from "../deploy/support.js";
import { POPULAR, POPULAR_FILES } from "./popular.js";
import { installed, projectWith, sparkNode } from "./support.js";

const LONG = { timeout: 900_000 };
const [popular, transformers] = await Promise.all([
  installed("test/fixtures/popular", "ci"),
  // Its install script would only download a library for GPUs.
  installed("examples/embeddings", "install --ignore-scripts"),
]);
const cwd = projectWith(popular, POPULAR_FILES);
const example = projectWith(transformers, {
  "job.ts": readFileSync(join(ROOT, "examples/embeddings/job.ts")),
});

const server = createServer(({ url, headers }, response) => {
  response.setHeader("content-type", "application/json");
  response.end(JSON.stringify({ path: url, authorization: headers.authorization }));
});
await once(server.listen(0, "127.0.0.1").unref(), "listening");
const env = { KEY: "drivers-key", MOCK_URL: `http://127.0.0.1:${server.address().port}` };

const hidden = [
  cwd,
  example,
  popular,
  transformers,
  ...["dist", "node_modules"].map((it) => join(ROOT, it)),
];
const cluster = await startCluster(scratchFolder(), hidden);
t.teardown(cluster.stop);
const conf = { ...cluster.conf, "spark.node.executable": process.execPath };
const reported = (stdout) => JSON.parse(/^REPORT (.*)$/m.exec(stdout)[1]);
let local;

await t.test("in a TypeScript job, each gives what a local call gives", LONG, async (t) => {
  const paths = [join(cwd, "job.ts"), join(popular, "node_modules")];
  const args = ["submit", ...confOptions(conf), "--include", "event.proto", "job.ts", ...paths];
  const { stdout, stderr } = await sparkNode(args, { cwd, env });
  const report = reported(stdout);
  local = report.local;
  t.ok(Object.keys(POPULAR).length >= 25);
  t.match(local, {
    moment: "2024-03-01",
    compromise: ["kermit"],
    openai: "Bearer drivers-key",
    tiktoken: [31373, 995],
  });
  t.match(report.rows, Array(2).fill({ seesProject: false, broadcast: "3" }));
  for (const name of Object.keys(POPULAR)) {
    t.strictSame(
      report.rows.map((row) => JSON.parse(row[name.replace(".", "")])),
      [local[name], local[name]],
      name,
    );
  }
  t.notMatch(stderr, /Warning/);
});

const oneExecutor = {
  ...conf,
  "spark.cores.max": "1",
  ...Object.fromEntries(
    Object.entries(env).map(([name, value]) => [`spark.executorEnv.${name}`, value]),
  ),
};
const build = (output) =>
  sparkNode(["build", "udfs.ts", "-o", output, "--include", "event.proto"], { cwd, env });

await t.test("in a .zip", LONG, async (t) => {
  const { stdout: listing } = await build("udfs.zip");
  t.match(
    listing,
    /^Packages, as installed:\n(.*\n)* {2}moment +[\d.]+ MB\n(.*\n)*Included:\n {2}event\.proto /m,
  );
  const stdout = await succeed(
    "spark-submit",
    [...confOptions(oneExecutor), "--py-files", "udfs.zip", "job.py"],
    { cwd },
  );
  t.strictSame(reported(stdout), local);
});

await t.test("in a .jar", LONG, async (t) => {
  await build("udfs.jar");
  const query = ["--jars", "udfs.jar", "-e", "SELECT 'REPORT ' || callAll() FROM range(1)"];
  const stdout = await succeed(
    "spark-sql",
    [...confOptions({ ...oneExecutor, ...EXTENSIONS }), ...query],
    { cwd },
  );
  t.strictSame(reported(stdout), local);
});

await t.test("under run, which warns of a file that would not travel", LONG, async (t) => {
  const args = ["run", "udfs.ts", "callAll", "--format", "jsonl"];
  const { stdout, stderr } = await sparkNode(args, { cwd, env, input: "n\n1\n" });
  t.strictSame(JSON.parse(JSON.parse(stdout).callAll), local);
  t.match(stderr, /^.*\nWarning: The module uses event\.proto, .* --include event\.proto\.\n$/);
});

await t.test("the embeddings example", LONG, async (t) => {
  const { stdout, stderr } = await sparkNode(
    ["submit", ...confOptions({ ...conf, "spark.cores.max": "1" }), "job.ts"],
    { cwd: example },
  );
  const [cat, kitten, rates] = stdout.match(/^\{.*/gm).map((line) => JSON.parse(line).embedding);
  const dot = (a, b) => a.reduce((sum, value, at) => sum + value * b[at], 0);
  t.equal(cat.length, 384);
  t.ok(Math.abs(dot(cat, cat) - 1) < 1e-4, "normalised");
  t.ok(dot(cat, kitten) > 0.5 && dot(cat, rates) < 0.2, "near in meaning is near in space");
  t.notMatch(stderr, /Warning/);

  const flags = [
    "--noEmit",
    "--strict",
    "--skipLibCheck",
    "--module",
    "nodenext",
    "--target",
    "es2023",
  ];
  t.match(await run(join(ROOT, "node_modules/.bin/tsc"), [...flags, "job.ts"], { cwd: example }), {
    code: 0,
    stdout: /^$/,
  });
});
