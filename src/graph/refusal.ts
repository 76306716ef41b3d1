import { SparkNodeError, type ErrorCode } from "../errors.js";

/** Words for a step, such as a variable's name. */
export interface Label {
  readonly label: string;
}

/** A property's key or an index, or words. */
export type Step = PropertyKey | Label;

/** A value, and the way to it from the captured one. */
export interface Place {
  readonly parent: Place | undefined;
  readonly step: Step | undefined;
  readonly value: unknown;
}

const STEPS_SHOWN_AT_EACH_END = 8;
const LONGEST_KEY_SHOWN = 60;

const MAKE_IT_THERE =
  "Make it on the worker instead: wrap the code that makes it in lazy(() => ...), and call that " +
  "getter inside the function.";

/** Thrown inside the capture, which may find another way. `toError` is what the user sees. */
export class Refusal extends Error {
  readonly code: ErrorCode;
  /** Whether it might help to make the value on the worker, in place of copying it. */
  readonly mayMakeThere: boolean;

  constructor(
    readonly place: Place,
    readonly problem: string,
    readonly remedy: string = MAKE_IT_THERE,
    { code, mayMakeThere = code === undefined }: { code?: ErrorCode; mayMakeThere?: boolean } = {},
  ) {
    super(problem);
    this.code = code ?? "ERR_CANNOT_TRAVEL";
    this.mayMakeThere = mayMakeThere;
  }

  toError(): SparkNodeError {
    const message = `Cannot send ${pathTo(this.place)} to the executors: ${this.problem}.`;
    return new SparkNodeError(this.code, `${message} ${this.remedy}`);
  }
}

/** The place, then each one on the way back to the captured value. */
export function* outwardFrom(place: Place | undefined): Generator<Place> {
  for (; place; place = place.parent) yield place;
}

export function pathTo(place: Place): string {
  const steps = [...outwardFrom(place)].flatMap(({ step }) => step ?? []).reverse();
  const hidden = steps.length - 2 * STEPS_SHOWN_AT_EACH_END;
  if (hidden > 1) steps.splice(STEPS_SHOWN_AT_EACH_END, hidden, { label: `(${hidden} more)` });
  return steps.map(formatStep).join(" -> ");
}

function formatStep(step: Step): string {
  if (typeof step === "object") return step.label;
  if (typeof step !== "string") return `[${String(step)}]`;
  const key = step.slice(0, LONGEST_KEY_SHOWN);
  return /^[A-Za-z_$][\w$]*$/.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`;
}
