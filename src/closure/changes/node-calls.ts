import { isBuiltin } from "node:module";
import { CALL, startOf } from "../source/start-of.js";
import type { Code } from "./call-graph.js";

/** What one of Node's own functions does that would make a second run differ from the first. */
export type Reach = "reads" | "acts" | "varies";

/** By module or global, and then by the name of the function. The first match counts. */
const REACHES: [owner: RegExp, name: RegExp, reach: Reach][] = [
  [
    /^fs(\/promises)?$/,
    /^(read|exists|l?stat|access|realpath|opendir|createReadStream|glob)/,
    "reads",
  ],
  [
    /^(fs(\/promises)?|child_process|cluster|dgram|sqlite|worker_threads|fetch|WebSocket)$/,
    /^/,
    "acts",
  ],
  [
    /^(https?|http2|net|tls)$/,
    /^(get|request|connect|create(Secure)?Server|createConnection)$/,
    "acts",
  ],
  [/^process$/, /^(exit|kill|chdir)$/, "acts"],
  [/^process$/, /^(hrtime|bigint|cwd|uptime)$/, "varies"],
  [/^(Date|performance|perf_hooks)$/, /^now$/, "varies"],
  [/^(Math|crypto)$/, /^(random|generate|getRandomValues)/, "varies"],
  [/^os$/, /^/, "varies"],
];

/** If the node is a call of one of Node's functions that reaches beyond its arguments. */
export function nodeCallAt({ parsed, node }: Code): { reach: Reach; name: string } | undefined {
  if (node.type !== "CallExpression" && node.type !== "NewExpression") return undefined;
  const { specifier, global, path } = startOf(parsed, node.callee);
  const owner =
    specifier !== undefined && isBuiltin(specifier) ? specifier.replace("node:", "") : global;
  if (owner === undefined || path.includes(CALL)) return undefined;
  const name = path.at(-1) ?? "";
  const isClock = owner === "Date" && name === "" && node.arguments.length === 0;
  const reach = isClock
    ? "varies"
    : REACHES.find((it) => it[0].test(owner) && it[1].test(name))?.[2];
  return reach && { reach, name: name ? `${owner}.${name}` : owner };
}
