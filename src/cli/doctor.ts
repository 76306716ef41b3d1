import { Command } from "commander";

const EXAMPLES = `
Examples:
  spark-node doctor
  spark-node doctor --sidecar /run/spark-node`;

export const doctorCommand = new Command("doctor")
  .description("check Node, Java, Spark and a sidecar, and say how to mend each")
  .option("--sidecar <dir>", "also check the sidecar that serves this folder")
  .addHelpText("after", EXAMPLES)
  .action(async ({ sidecar }: { sidecar?: string }) => {
    const { examine } = await import("./doctor/examine.js");
    const findings = await examine(sidecar);
    for (const { ok, subject, message } of findings) {
      console.log(`${ok ? "ok  " : "FAIL"}  ${subject.padEnd(7)}  ${message}`);
    }
    if (findings.some(({ ok }) => !ok)) process.exitCode = 1;
  });
