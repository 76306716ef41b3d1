import { eachMapping, FlattenMap } from "@jridgewell/trace-mapping";
import { on, once } from "node:events";
import WebSocket from "ws";

/** The address that Node prints on a stream when its inspector opens. */
export async function inspectorUrl(stream) {
  let text = "";
  for await (const [chunk] of on(stream, "data", { close: ["end"] })) {
    const url = /ws:\/\/127\.0\.0\.1:\d+\/[\w-]{36}/.exec((text += chunk))?.[0];
    if (url) return url;
  }
  throw new Error(`No inspector opened on loopback:\n${text}`);
}

/**
 * Does as an editor does: attaches, finds `fileUrl` in a script's source map, and sets a breakpoint
 * on the line that holds `lineText`. Gives the value of `expression` when it first stops there.
 */
export async function valueAtBreakpoint(url, fileUrl, lineText, expression) {
  const { send, events, close } = await connect(url);
  await send("Debugger.enable");
  await send("Runtime.runIfWaitingForDebugger");
  try {
    for await (const { method, params } of events) {
      if (method === "Debugger.scriptParsed" && params.url.startsWith("spark-node-bundle")) {
        const position = findLine(params.sourceMapURL, fileUrl, lineText);
        const location = { scriptId: params.scriptId, ...position };
        if (position) await send("Debugger.setBreakpoint", { location });
      } else if (method === "Debugger.paused" && params.hitBreakpoints?.length) {
        const [{ callFrameId }] = params.callFrames;
        const request = { callFrameId, expression, returnByValue: true };
        return (await send("Debugger.evaluateOnCallFrame", request)).result.value;
      } else if (method === "Debugger.paused") {
        await send("Debugger.resume");
      }
    }
    throw new Error("The program ended, and never stopped at the breakpoint.");
  } finally {
    close();
  }
}

async function connect(url) {
  const socket = new WebSocket(url);
  const messages = on(socket, "message", { close: ["close"] });
  const replies = new Map();
  socket.on("message", (data) => {
    const { id, result, error } = JSON.parse(data);
    replies.get(id)?.(error ? Promise.reject(new Error(error.message)) : result);
  });
  await once(socket, "open");
  const send = (method, params) =>
    new Promise((resolve) => {
      replies.set(replies.size + 1, resolve);
      socket.send(JSON.stringify({ id: replies.size, method, params }));
    });
  // With this, a program that ends says so, and does not just wait for us to leave.
  await send("NodeRuntime.notifyWhenWaitingForDisconnect", { enabled: true });
  async function* events() {
    for await (const [data] of messages) {
      const event = JSON.parse(data);
      if (event.method === "NodeRuntime.waitingForDisconnect") return;
      yield event;
    }
  }
  return { send, events: events(), close: () => socket.close() };
}

/** The line is looked up in the text that the map carries, as a browser's tools would show it. */
function findLine(sourceMapUrl, fileUrl, lineText) {
  if (!sourceMapUrl) return undefined;
  const map = new FlattenMap(Buffer.from(sourceMapUrl.split(",")[1], "base64").toString());
  const text = map.sourcesContent?.[map.sources.indexOf(fileUrl)] ?? "";
  const line = text.split("\n").findIndex((it) => it.includes(lineText)) + 1;
  let position;
  eachMapping(map, ({ source, originalLine, generatedLine, generatedColumn }) => {
    if (source !== fileUrl || originalLine !== line) return;
    position ??= { lineNumber: generatedLine - 1, columnNumber: generatedColumn };
  });
  return position;
}
