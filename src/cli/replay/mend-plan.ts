import { SparkNodeError } from "../../errors.js";
import { constructorOf, displayName } from "../../functions/definition.js";
import { decodeCommand, type CommandHeader } from "../../protocol/command.js";
import { stateHeader } from "../../protocol/state-format.js";
import type { TaskPlan } from "../../protocol/task-plan.js";
import { parseType } from "../../types/parse-ddl.js";
import { loadModule, type ModuleFunction, type UserModule } from "../local/load-module.js";
import { nearestName } from "../nearest-name.js";
import { tell } from "../tell.js";

/** The plan with a module's functions in place of those captured. `choices` are --function's. */
export async function mendPlan(
  plan: TaskPlan,
  file: string,
  choices: readonly string[],
): Promise<TaskPlan> {
  const module = await loadModule(file);
  const headers = plan.calls.flatMap(({ commands }) =>
    commands.map((c) => decodeCommand(c).header),
  );
  const chosen = new Map(choices.map((choice) => parseChoice(choice, headers, module)));
  const replacementOf = (header: CommandHeader): ModuleFunction | undefined =>
    chosen.get(header.name) ?? findNamesake(header, module);

  if (!headers.some(replacementOf)) {
    const exportNames = module.functions.map(({ exportName }) => exportName);
    throw invalid(
      `The task ran ${namesOf(headers).join(" and ")}, and ${file} has no function of that name. ` +
        `Say which to run with --function. ${nearestName(headers[0].name, exportNames)}`,
    );
  }
  const mend = (command: Buffer): Buffer => {
    const { header } = decodeCommand(command);
    const replacement = replacementOf(header);
    if (!replacement) {
      tell(`${file} has no function ${header.name}, so the captured one runs.`);
      return command;
    }
    if (headers.some((other) => isAnotherOfItsName(header, other))) {
      throw invalid(
        `The task ran several functions called ${header.name}. Give each a name option, and ` +
          "capture the task again.",
      );
    }
    checkStateType(header, replacement);
    return replacement.command(header.spareArguments);
  };
  return {
    ...plan,
    calls: plan.calls.map((call) => ({ ...call, commands: call.commands.map(mend) })),
  };
}

function checkStateType({ stateful }: CommandHeader, { name, definition }: ModuleFunction): void {
  const [captured, declared] = [stateful?.state, definition.stateful?.state];
  if (captured === undefined || declared === undefined) return;
  if (stateHeader(parseType(captured)).equals(stateHeader(parseType(declared)))) return;
  throw new SparkNodeError(
    "ERR_STATE_TYPE_CHANGED",
    `${name} declares its state as "${declared}", and the capture holds "${captured}". Declare ` +
      "that type again, or try the function on a file, with spark-node run.",
  );
}

function parseChoice(
  choice: string,
  headers: readonly CommandHeader[],
  module: UserModule,
): [capturedName: string, replacement: ModuleFunction] {
  const names = namesOf(headers);
  const at = choice.lastIndexOf("=");
  if (at < 0 && names.length > 1) {
    throw invalid(`The task ran ${names.join(" and ")}. Write --function ${names[0]}=${choice}.`);
  }
  const name = at < 0 ? names[0] : choice.slice(0, at);
  if (names.includes(name)) return [name, module.exported(choice.slice(at + 1))];
  throw invalid(`The task ran no function ${name}. ${nearestName(name, names)}`);
}

/** An archive's function knows its export. A job's has only the name that errors show. */
function findNamesake(
  header: CommandHeader,
  { functions }: UserModule,
): ModuleFunction | undefined {
  const exported = functions.find((fn) => fn.exportName === (header.exportName ?? header.name));
  if (exported) return exported;
  // A job's arrow function is named after its constructor, so this may fit several.
  const namesakes = functions.filter(({ definition }) => displayName(definition) === header.name);
  if (namesakes.length !== 1) return undefined;
  if (header.name === constructorOf(header)) {
    tell(`The captured function has no name. Running ${namesakes[0].exportName} in its place.`);
  }
  return namesakes[0];
}

function isAnotherOfItsName(one: CommandHeader, other: CommandHeader): boolean {
  const isSame = one.bundleHash === other.bundleHash && one.exportName === other.exportName;
  return one.name === other.name && !isSame;
}

function namesOf(headers: readonly CommandHeader[]): string[] {
  return [...new Set(headers.map(({ name }) => name))];
}

function invalid(message: string): SparkNodeError {
  return new SparkNodeError("ERR_INVALID_ARGUMENT", message);
}
