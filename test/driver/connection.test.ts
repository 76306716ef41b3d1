import { once } from "node:events";
import { createServer } from "node:net";
import { setImmediate as nextTurn } from "node:timers/promises";
import t from "tap";
import { Connection } from "../../src/driver/gateway/connection.js";

/** A gateway that answers the secret with `greeting`, and hands the socket to `serve`. */
async function gateway(t, greeting, serve = () => {}) {
  const server = createServer({ noDelay: true }, async (socket) => {
    await once(socket, "data");
    socket.on("error", () => {}).write(greeting);
    socket.once("data", () => serve(socket));
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  t.teardown(() => void server.close());
  return { port: server.address().port, secret: "hush" };
}

t.test("replies may be split at any byte", async (t) => {
  const endpoint = await gateway(t, "!yv\n", async (socket) => {
    for (const byte of Buffer.from("!ysé😀\n!yi2\n")) await nextTurn(socket.write(Buffer.of(byte)));
    socket.end();
  });
  const connection = await Connection.open(endpoint);
  const replies = await Promise.all([connection.send("a\n"), connection.send("b\n")]);
  t.strictSame(replies, ["!ysé😀", "!yi2"]);
});

t.test("a JVM that goes away fails this call and the next", async (t) => {
  const connection = await Connection.open(await gateway(t, "!yv\n", (socket) => socket.end("!y")));
  await t.rejects(connection.send("a\n"), { code: "ERR_JVM_EXITED" });
  await t.rejects(connection.send("b\n"), { code: "ERR_JVM_EXITED" });
});

t.test("a refused secret stays out of the error", async (t) => {
  const error = await Connection.open(await gateway(t, "!xsbad hush\n")).catch((error) => error);
  t.equal(error.code, "ERR_PROTOCOL");
  t.notMatch(error.stack, "hush");
});
