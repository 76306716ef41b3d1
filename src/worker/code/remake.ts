import { SparkNodeError } from "../../errors.js";
import { BoundedCache } from "./bounded-cache.js";

/** What the driver says of a declaration that a worker runs. */
export interface RemakeOrder {
  /** The variable and its line, for errors. */
  readonly label: string;
  /** Bundles that give one id share the values. */
  readonly id?: string;
  /** For each declared variable whose value is only data, what the driver's holds. */
  readonly leaves: readonly (readonly (readonly [keys: string[], value: unknown])[])[];
  /** For each that is an `Intl` object, the defaults that it took on the driver. */
  readonly defaults: readonly (Readonly<Record<string, string | undefined>> | undefined)[];
}

const OWN_CONST =
  "Put what depends on the clock or on chance in a const of its own at the top level, with export before it, and name that.";

const shared = new BoundedCache<unknown[]>({ entries: 256 });

/** Runs a declaration, and gives the values of its variables. */
export async function remake(
  order: RemakeOrder,
  declare: (steady: (call: () => unknown, text: string) => unknown) => Promise<unknown[]>,
): Promise<unknown[]> {
  const known = order.id === undefined ? undefined : shared.get(order.id);
  if (known) return known;
  const values = await declare((call, text) => steady(order, call, text));
  values.forEach((value, index) => {
    checkDefaults(order, value, order.defaults[index]);
    for (const [keys, leaf] of order.leaves[index]) settle(order, value, keys, leaf);
  });
  return order.id === undefined ? values : shared.add(order.id, values);
}

/** Makes a package's call that was given nothing to work on. If it gives an id or the time, two differ. */
function steady({ label }: RemakeOrder, call: () => unknown, text: string): unknown {
  const first = call();
  if (typeof first !== "string" && typeof first !== "number") return first;
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
  if (Object.is(call(), first)) return first;
  throw differs(`${label} would not get the driver's ${text}`, OWN_CONST);
}

/** A date-time made from the clock, or an id made by chance, gets the driver's value back. */
function settle({ label }: RemakeOrder, root: unknown, keys: string[], leaf: unknown): void {
  const read = (owner: unknown, key: string): unknown =>
    Object(owner) === owner ? Object.getOwnPropertyDescriptor(owner, key)?.value : undefined;
  const [owner, key] = [keys.slice(0, -1).reduce(read, root), keys[keys.length - 1]];
  const found = read(owner, key);
  if (found instanceof Date && leaf instanceof Date) return void found.setTime(leaf.getTime());
  if (typeof found !== typeof leaf || Object.is(found, leaf)) return;
  if (Reflect.set(owner as object, key, leaf)) return;
  throw differs(`${label} has another ${keys.join(".")} here than on the driver`, OWN_CONST);
}

function checkDefaults(
  { label }: RemakeOrder,
  value: unknown,
  defaults: RemakeOrder["defaults"][number],
): void {
  if (!defaults) return;
  const here = (value as Intl.DateTimeFormat).resolvedOptions() as object;
  for (const [option, there] of Object.entries(defaults)) {
    const found: unknown = Reflect.get(here, option);
    if (found === there) continue;
    throw differs(
      `${label} has the ${option} ${String(found)} here, and ${there} on the driver`,
      `Give its ${option} in the declaration.`,
    );
  }
}

function differs(problem: string, remedy: string): SparkNodeError {
  return new SparkNodeError("ERR_CANNOT_TRAVEL", `Made again on a worker, ${problem}. ${remedy}`);
}
