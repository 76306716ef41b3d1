import { randomBytes } from "node:crypto";
import { mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { resolve } from "node:path";
import { encodeCapture, type Capture } from "../../protocol/capture-format.js";
import { decodeCommand, encodeCommand } from "../../protocol/command.js";
import type { Layout } from "../../protocol/spark-lines.js";
import { heldBroadcasts } from "../broadcasts.js";
import { bundleBytes } from "../code/load-function.js";
import { cratesOf } from "../project/crates.js";
import { arrowOptionsOf, type Task } from "../task.js";
import { sidesOf, streamsPerGroup } from "../transport/wire-input.js";
import { InputRecorder } from "./input-recorder.js";
import { UnpackedGroups } from "./unpacked-groups.js";

const MAX_FILE_BYTES = 256 * 1024 * 1024;
// Spark copies the session's settings into a task's local properties. This is wider than Spark's
// own spark.redaction.regex.
const SECRET =
  /secret|passw(?:or)?d|pwd|token|credential|authorization|(?:access|api|private|[._-])key|\bsas\b/i;
const URL_WITH_PASSWORD = /:\/\/[^\s/@:]*:[^\s/@]*@/;

/** Files outlive a task in a lazy value, so those that earlier tasks asked for count too. */
const filesUsed = new Map<string, string>();

/** Follows a task when `spark.node.capture.dir` is set, and saves it if it fails. */
export class TaskRecorder {
  readonly input: InputRecorder;
  /** Set if the task's groups are packed. */
  readonly unpacked: UnpackedGroups | undefined;

  constructor(
    private readonly folder: string,
    private readonly task: Task,
    private readonly layout: Layout,
  ) {
    const { evalType, isPacked } = task;
    const streams = isPacked ? sidesOf(evalType) : streamsPerGroup(layout, evalType);
    this.input = new InputRecorder(evalType, streams);
    this.unpacked = isPacked && new UnpackedGroups(this.input, arrowOptionsOf(task));
  }

  readonly onFile = (name: string, path: string): void => void filesUsed.set(name, path);

  /** Gives the sentence that tells the driver where the capture is, or why there is none. */
  save(error: string): string {
    const { stageId, partitionId, attemptNumber } = this.task.identity;
    const unique = randomBytes(4).toString("hex");
    const name = `stage-${stageId}-partition-${partitionId}-attempt-${attemptNumber}-${unique}`;
    const path = resolve(this.folder, `${name}.capture`);
    try {
      mkdirSync(this.folder, { recursive: true, mode: 0o700 });
      writeFileSync(path, encodeCapture(this.#capture(error)), { flag: "wx", mode: 0o600 });
      return `The task is saved on ${hostname()}. To run it again: spark-node replay ${path}`;
    } catch (cause) {
      return `The task could not be saved in spark.node.capture.dir: ${(cause as Error).message}`;
    }
  }

  #capture(error: string): Capture {
    const { identity, evalType, settings, calls } = this.task;
    const fits = (path: string): boolean => {
      const stats = statSync(path, { throwIfNoEntry: false });
      return Boolean(stats?.isFile() && stats.size <= MAX_FILE_BYTES);
    };
    const commands = calls.map((call) => call.commands.map(withBundleInside));
    const bundles = [
      ...commands.flat().map((it) => Buffer.from(decodeCommand(it).bundle)),
      ...heldBroadcasts().map(([, bytes]) => bytes),
    ];
    const needed = [...filesUsed, ...cratesOf(bundles, this.task.filesFolder)];
    const files = needed.filter(([, path]) => fits(path));
    const isShared = streamsPerGroup(this.layout, evalType) === 0;
    return {
      sparkLine: this.layout.line,
      error,
      identity: { ...identity, localProperties: redact(identity.localProperties) },
      plan: {
        evalType,
        settings,
        calls: calls.map((call, at) => ({ ...call, commands: commands[at] })),
      },
      broadcasts: heldBroadcasts().map(([id, bytes]) => ({ id, bytes })),
      files: files.map(([name, path]) => ({ name, bytes: readFileSync(path) })),
      input: (isShared && this.unpacked?.toSharedStream()) || this.input.toWire(),
      omitted: [
        ...(this.input.isPartial ? ["the earlier rows of the partition or group"] : []),
        ...needed.filter(([, path]) => !fits(path)).map(([name]) => `the file ${name}`),
      ],
    };
  }
}

function withBundleInside(bytes: Buffer): Buffer {
  const command = decodeCommand(bytes);
  if (command.header.bundleSource.in !== "file") return bytes;
  const header = { ...command.header, bundleSource: { in: "command" } as const };
  return encodeCommand({ header, bundle: bundleBytes(command) });
}

function redact(properties: Readonly<Record<string, string>>): Record<string, string> {
  const entries = Object.entries(properties);
  const isSecret = (text: string): boolean => SECRET.test(text) || URL_WITH_PASSWORD.test(text);
  return Object.fromEntries(
    entries.map(([key, value]) => [key, isSecret(`${key} ${value}`) ? "(redacted)" : value]),
  );
}
