import { writeFileSync, writeSync } from "node:fs";
import { resolve } from "node:path";
import { setImmediate } from "node:timers/promises";
import { errorText, SparkNodeError } from "../../errors.js";
import { START_FOLDER } from "../../functions/executor-files.js";
import { runTask } from "../../worker/run-task.js";
import { StrayErrors } from "../../worker/stray-errors.js";
import type { Task, TaskInput, TaskIo } from "../../worker/task.js";
import { TaskTries } from "../../worker/tries/task-tries.js";
import { CpuProfile } from "../../worker/watch/cpu-profile.js";
import { rowWatch, type Status } from "../../worker/watch/row-watch.js";
import { waitForDebugger } from "../../worker/wait-for-debugger.js";
import { loadFormatter, ResultPrinter, type GroupKeys } from "../output/result-printer.js";
import { claimStdout } from "../output/result-stream.js";
import { CLEAR_LINE, tell } from "../tell.js";
import { hottestLines } from "./hottest-lines.js";
import type { LocalOptions } from "./local-options.js";

/** With no daemon to speak for it, this process says itself why it is about to end. */
const LOCAL_STATUS: Status = {
  set(key) {
    if (key === "isPastTimeout")
      writeSync(2, "[ERR_TIMEOUT] A callback has held the thread long past its call's timeout.\n");
  },
};

/** This process as a worker, whose results go to stdout. Make it before any user code is loaded. */
export class LocalWorker {
  readonly #options: LocalOptions;
  readonly #strayErrors = new StrayErrors(tell);
  readonly #stream = claimStdout((error) => this.#onStdoutClosed(error));
  #isExitOurs = false;

  constructor(options: LocalOptions) {
    this.#options = options;
    // Unhandled, a closed stderr would be a stray error, whose report would be another.
    process.stderr.on("error", () => undefined);
    process.on("exit", (code) => {
      if (this.#isExitOurs) return;
      tell(
        `[ERR_WORKER_DIED] ${this.#strayErrors.functionName} ended the process with exit code ` +
          `${code}. Throw an error in place of calling process.exit().`,
      );
      process.exitCode = 1;
    });
  }

  /** Does a command's work and ends the process, which a timer of the user's would keep alive. */
  async exitAfter(work: () => Promise<void>): Promise<never> {
    let code = 0;
    try {
      await work();
    } catch (error) {
      tell(errorText(error));
      code = 1;
    }
    await new Promise((resolve) => process.stderr.write("", resolve));
    return this.#exit(code);
  }

  /** With --inspect-brk, blocks until a debugger attaches. Call it before loading any bundle. */
  awaitDebugger(): void {
    if (this.#options.inspectBrk) waitForDebugger(this.#options.inspectPort);
  }

  async run(
    task: Task,
    input: TaskInput,
    keys?: GroupKeys,
    onFile?: TaskIo["onFile"],
  ): Promise<void> {
    const { format, profile: profileFile } = this.#options;
    const output = new ResultPrinter(task, await loadFormatter(format), this.#stream, keys);
    const onEnter = (name: string): void => void (this.#strayErrors.functionName = name);
    const tries: TaskTries = new TaskTries(
      () => void rowWatch.start(LOCAL_STATUS, tries, task.identity.partitionId),
    );
    const profile = profileFile === undefined ? undefined : new CpuProfile();
    try {
      // Node reports an unhandled rejection only when the event loop turns.
      const running = runTask(task, {
        input,
        output,
        onEnter,
        onFile,
        tries,
        finishesFolds: true,
      }).then(() => setImmediate());
      await this.#strayErrors.watch(running);
    } catch (error) {
      if (output.rowCount > 0) await output.end();
      throw error;
    } finally {
      rowWatch.stop();
      if (profile) saveProfile(profile, profileFile as string);
    }
    await output.end();
    for (const line of tries.describe()) tell(line);
  }

  async print(text: string): Promise<void> {
    await this.#stream.write(text);
  }

  /** A reader such as `head` closes the pipe when it has all that it wants. */
  #onStdoutClosed({ code, message }: NodeJS.ErrnoException): never {
    if (code === "EPIPE") return this.#exit(0);
    tell(errorText(new SparkNodeError("ERR_OUTPUT", `The results cannot be written: ${message}.`)));
    return this.#exit(1);
  }

  #exit(code: number): never {
    this.#isExitOurs = true;
    if (process.stderr.isTTY) process.stderr.write(CLEAR_LINE);
    process.exit(code);
  }
}

function saveProfile(running: CpuProfile, file: string): void {
  const profile = running.stop();
  tell(`The hottest lines:\n${hottestLines(profile)}`);
  try {
    writeFileSync(resolve(START_FOLDER, file), JSON.stringify(profile));
  } catch (cause) {
    throw new SparkNodeError(
      "ERR_OUTPUT",
      `The profile cannot be written: ${(cause as Error).message}. Give --profile another file.`,
    );
  }
}
