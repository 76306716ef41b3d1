import { captureValue } from "../../src/closure/capture-value.js";
import { decodeBundle } from "../../src/protocol/bundle-format.js";
import { evaluateBundle, loadBundle } from "../../src/worker/code/load-bundle.js";

/** The copy of a value that a task gets. */
export function travel<T>(value: T): T {
  const { bundle, hash } = captureValue(value, "f");
  return evaluateBundle(decodeBundle(bundle), hash).instantiate() as T;
}

/** The same, for a value with a declaration that workers run. */
export async function travelRemade<T>(value: T): Promise<T> {
  const { bundle, hash } = captureValue(value, "f");
  return (await loadBundle(bundle, hash)).instantiate() as T;
}

export function sizeOf(value) {
  return captureValue(value, "f").bundle.length;
}

/** Asserts that the value is refused at exactly this path, with a message that matches. */
export function refuses(t, value, path, pattern, code = "ERR_CANNOT_TRAVEL") {
  let error;
  try {
    captureValue(value, "f");
  } catch (thrown) {
    error = thrown;
  }
  t.equal(error?.code, code, `${path} is refused`, { message: error?.stack });
  t.equal(/^Cannot send (.*?) to the executors/.exec(error?.message)?.[1], path);
  t.match(error?.message, pattern);
}
