import t from "tap";
import { captureAndRun, compileSparkNode, makeProject } from "./project.js";
import { filesOf, SCENARIOS } from "./scenarios.js";
import { writeFiles } from "../support/scratch.js";

const sparkNode = await compileSparkNode(t);

for (const [name, scenario] of Object.entries(SCENARIOS)) {
  t.test(name, { timeout: 300_000 }, async (t) => {
    const { env, args = [], nodes, expect = {} } = scenario;
    const folder = makeProject(t, { sparkNode });
    writeFiles(folder, filesOf(scenario));
    const { cases } = await captureAndRun(t, {
      sparkNode,
      folder,
      args: ["job.js", ...args],
      env,
      nodes,
    });
    for (const [label, { local, refusal, tasks, warnings }] of Object.entries(cases)) {
      const { refused, warns = [], gives = local } = expect[label] ?? {};
      if (refused) {
        t.match(refusal, new RegExp(`^ERR_CANNOT_TRAVEL .*${refused.source}`), label);
      } else if (t.equal(refusal, undefined, `${label} is accepted`)) {
        if (gives instanceof RegExp) t.match(tasks, [gives, gives], label);
        else t.strictSame(tasks, [gives, gives], label);
        t.match(
          warnings,
          { ...[warns].flat(), length: [warns].flat().length },
          `${label}'s warnings`,
        );
      }
    }
  });
}
