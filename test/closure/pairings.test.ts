import t from "tap";
import { NODE_MAJORS } from "../support/node-versions.js";
import { captureAndRun, compileSparkNode, makeProject } from "./project.js";
import { writeFiles } from "../support/scratch.js";

const FILES = {
  "words.js": 'import levels from "levels"; await 0; levels.setLevel(3);',
  "job.js": `import { check } from "check";
    import { shout } from "esm-only";
    import levels from "levels";
    import "./words.js";
    const euros = new Intl.NumberFormat("de-DE", { style: "currency", currency: "EUR" });
    const data = { bytes: Buffer.from("four"), error: new TypeError("kept"), at: new Date(0) };
    await check({ f: () => [shout("a"), levels.level(), euros.format(1), String(data.bytes), String(data.error), +data.at] });`,
};

const sparkNode = await compileSparkNode(t);

for (const nodes of NODE_MAJORS.flatMap((driver) =>
  NODE_MAJORS.map((worker) => [driver, worker]),
)) {
  t.test(`from Node ${nodes[0]} to Node ${nodes[1]}`, { timeout: 300_000 }, async (t) => {
    const folder = makeProject(t, { sparkNode });
    writeFiles(folder, FILES);
    const { cases } = await captureAndRun(t, { sparkNode, folder, args: ["job.js"], nodes });
    t.strictSame(cases.f.refusal ?? cases.f.tasks[0], [
      "A",
      3,
      "1,00\u00a0€",
      "four",
      "TypeError: kept",
      0,
    ]);
  });
}
