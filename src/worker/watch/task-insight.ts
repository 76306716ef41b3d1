import { randomBytes } from "node:crypto";
import { mkdirSync, writeFileSync, writeSync } from "node:fs";
import { resolve } from "node:path";
import { START_FOLDER } from "../../functions/executor-files.js";
import { EvalType } from "../../protocol/eval-types.js";
import { END_OF_TASK_OUTPUT } from "../daemon-messages.js";
import type { Logger } from "../logger.js";
import type { StatusFile } from "../status-file.js";
import type { Task } from "../task.js";
import { TaskTries } from "../tries/task-tries.js";
import type { WorkerSettings } from "../worker-settings.js";
import { CpuProfile } from "./cpu-profile.js";
import { rowWatch } from "./row-watch.js";

interface Surroundings {
  readonly settings: WorkerSettings;
  readonly status: StatusFile;
  readonly log: Logger;
}

/** What lets a person see inside one task: its failed rows, its current row, its profile and its output. */
export class TaskInsight {
  readonly tries = new TaskTries(() => void this.#watchRows());
  readonly #profile: CpuProfile | undefined;
  #isEnded = false;

  constructor(
    private readonly task: Task,
    private readonly surroundings: Surroundings,
  ) {
    this.#profile =
      surroundings.settings.profileFolder === undefined ? undefined : new CpuProfile();
  }

  /** Starts to watch the rows, if the worker could be killed in one. */
  async begin(): Promise<void> {
    const { evalType, identity } = this.task;
    // Spark copies the session's settings into a task's local properties.
    const isKilledIfIdle = Object.entries(identity.localProperties).some(
      ([key, value]) => key.endsWith(".killOnIdleTimeout") && value.trim().toLowerCase() === "true",
    );
    const hasRows = evalType === EvalType.Scalar || evalType === EvalType.ScalarIterator;
    if (hasRows && (this.surroundings.settings.memoryCap || isKilledIfIdle))
      await this.#watchRows();
  }

  /** Call it before Spark is told how the task ended. */
  end(): void {
    if (this.#isEnded) return;
    this.#isEnded = true;
    const { settings, log } = this.surroundings;
    const { stageId, partitionId } = this.task.identity;
    rowWatch.stop();
    for (const line of this.tries.describe()) log.warn({ stageId, partitionId }, line);
    if (this.#profile)
      this.#save(this.#profile, resolve(START_FOLDER, settings.profileFolder ?? ""));
    if (settings.gathersLogs) for (const fd of [1, 2]) writeSync(fd, `${END_OF_TASK_OUTPUT}\n`);
  }

  async #watchRows(): Promise<void> {
    if (!this.#isEnded)
      await rowWatch.start(this.surroundings.status, this.tries, this.task.identity.partitionId);
  }

  #save(profile: CpuProfile, folder: string): void {
    const { stageId, partitionId, attemptNumber } = this.task.identity;
    const name = `stage-${stageId}-partition-${partitionId}-attempt-${attemptNumber}-${randomBytes(4).toString("hex")}`;
    const json = JSON.stringify(profile.stop());
    try {
      mkdirSync(folder, { recursive: true });
      writeFileSync(resolve(folder, `${name}.cpuprofile`), json);
    } catch (error) {
      this.surroundings.log.warn(
        `The profile could not be saved in spark.node.profile.dir: ${(error as Error).message}`,
      );
    }
  }
}
