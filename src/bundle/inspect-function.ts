import { Session } from "node:inspector";

export function scopesOf(fn: object): Record<string, unknown>[] {
  const session = new Session();
  session.connect();
  const post = (method: string, params: object): any => {
    let answer;
    session.post(method, params, (_error, result) => (answer = result));
    return answer;
  };
  const box = { fn, scopes: [] as { object: Record<string, unknown> }[] };
  Object.assign(globalThis, { __sparkNodeBox: box });
  const { objectId } = post("Runtime.evaluate", { expression: "__sparkNodeBox.fn" }).result;
  const { internalProperties } = post("Runtime.getProperties", { objectId, ownProperties: true });
  post("Runtime.callFunctionOn", {
    objectId: internalProperties.find((p: any) => p.name === "[[Scopes]]").value.objectId,
    functionDeclaration: "function () { __sparkNodeBox.scopes = this; }",
  });
  session.disconnect();
  return Array.from(box.scopes, (scope) => scope.object).slice(0, -1);
}
