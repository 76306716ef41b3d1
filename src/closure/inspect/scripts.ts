import type { Debugger } from "node:inspector";
import { isAbsolute } from "node:path";
import { fileURLToPath } from "node:url";
import { ownerOf, type Owner } from "../../modules/owner.js";
import { Inspector } from "../../graph/inspector.js";

/** A piece of code that this process has compiled. */
export interface Script {
  readonly id: string;
  /** Missing for Node's own code, and for code made from a string. */
  readonly file: string | undefined;
  readonly owner: Owner;
  readonly isModule: boolean;
  /** Where V8 was told that the text starts, which a test runner shifts to hide its wrapper. */
  readonly start?: { readonly line: number; readonly column: number };
}

const scripts = new Map<string, Script>();
const sources = new Map<string, string>();

export function scriptById(id: string): Script | undefined {
  if (!scripts.has(id)) readScripts(id);
  return scripts.get(id);
}

/** The text that V8 ran: what tsx or tsc made of the file. */
export function executedSource({ id }: Script): string {
  if (!sources.has(id)) readScripts(id);
  return sources.get(id) ?? "";
}

/** The user's own files that were loaded when the scripts were last read. */
export function listedScripts(): Script[] {
  return [...scripts.values()].filter(isUserFile);
}

/** Makes a source known that V8 no longer has. */
export function addScript(script: Script, source: string): Script {
  sources.set(script.id, source);
  return script;
}

function isUserFile({ file, owner }: Script): boolean {
  return owner === "user" && file !== undefined;
}

/** Enabling the debugger lists every script, which is slow, so all that may be needed is kept. */
function readScripts(wantedId: string): void {
  Inspector.use((inspector) => {
    const found: Script[] = [];
    inspector.session.on("Debugger.scriptParsed", ({ params }) => {
      if (!scripts.has(params.scriptId)) found.push(describe(params));
    });
    inspector.post("Debugger.enable");
    for (const script of found) scripts.set(script.id, script);
    const ids = found.filter(isUserFile).map(({ id }) => id);
    for (const scriptId of scripts.has(wantedId) ? [wantedId, ...ids] : ids) {
      const answer = inspector.post<Debugger.GetScriptSourceReturnType>(
        "Debugger.getScriptSource",
        { scriptId },
      );
      sources.set(scriptId, answer.scriptSource);
    }
  });
}

function describe({
  scriptId,
  url,
  isModule,
  startLine,
  startColumn,
}: Debugger.ScriptParsedEventDataType): Script {
  const path = pathOf(url);
  const file = isAbsolute(path) ? path : undefined;
  return {
    id: scriptId,
    file,
    owner: ownerOf(path),
    isModule: isModule === true,
    start: { line: startLine, column: startColumn },
  };
}

export function pathOf(url: string): string {
  if (url.startsWith("file:")) return fileURLToPath(url);
  // tsx runs a CommonJS file that an ES module imports from a data URL, which ends with its path.
  const encoded = /^data:[^?]*\?filePath=([^&]*)/.exec(url)?.[1];
  return encoded === undefined ? url : decodeURIComponent(encoded);
}
