import { encodeBundle, hashBundle } from "../protocol/bundle-format.js";
import { scopesOf } from "./inspect-function.js";

export interface CapturedValue {
  readonly bundle: Buffer;
  readonly hash: string;
  readonly broadcastIds: string[];
}

/** A first cut: functions, and JSON-like free variables. */
export function captureValue(value: unknown, _label: string): CapturedValue {
  const code = `module.exports = () => ${textOf(value)};`;
  const bundle = encodeBundle({ code, sourceMap: "", data: new Uint8Array() });
  return { bundle, hash: hashBundle(bundle), broadcastIds: [] };
}

function textOf(value: unknown): string {
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value !== "function") return JSON.stringify(value);
  const scopes = scopesOf(value);
  const variables = [...new Set(String(value).match(/(?<![.\w$])[\w$]+/g))].flatMap((name) => {
    const scope = scopes.find((variables) => name in variables);
    if (name === "__name") return ["let __name = (fn) => fn;"];
    return scope && scope[name] !== value ? [`let ${name} = ${textOf(scope[name])};`] : [];
  });
  return `(() => { ${variables.join(" ")} return ${String(value)}; })()`;
}
