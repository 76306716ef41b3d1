import { once } from "node:events";
import { createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import t from "tap";
import { ACCEPTED, REFUSED } from "../../src/protocol/authentication.js";
import { readInt } from "../../src/protocol/wire-reader.js";
import { encodeInt } from "../../src/protocol/wire-writer.js";
import { Connection } from "../../src/worker/transport/connection.js";
import { logIn } from "../../src/worker/transport/local-server.js";

async function logInTo(t, host, ...pieces) {
  const server = createServer({ noDelay: true }, async (socket) => {
    await once(socket, "data");
    for (const piece of pieces) await sleep(10).then(() => socket.write(piece));
    socket.end();
  });
  await once(server.listen(0, host), "listening");
  t.teardown(() => server.close());
  return logIn({ port: server.address().port, secret: "secret" }, host);
}

t.test("the answer may come in pieces, with data behind it", async (t) => {
  const rest = Buffer.concat([ACCEPTED.subarray(4), encodeInt(7)]);
  const connection = new Connection(await logInTo(t, "::1", ACCEPTED.subarray(0, 4), rest));
  t.equal(await connection.read(readInt), 7);
  connection.destroy();
});

t.test("a refusal or a hang-up is an error", async (t) => {
  await t.rejects(logInTo(t, "127.0.0.1", REFUSED), { code: "ERR_AUTHENTICATION" });
  await t.rejects(logInTo(t, "127.0.0.1"), { code: "ERR_AUTHENTICATION" });
});

t.test("a program with the same port on the other address is never told the secret", async (t) => {
  const other = createServer((socket) => (t.fail("it was reached"), socket.destroy()));
  await once(other.listen(0, "127.0.0.1"), "listening");
  const { port } = other.address();
  const spark = createServer((socket) => socket.resume().end(ACCEPTED));
  await once(spark.listen(port, "::1"), "listening");
  t.teardown(() => [other, spark].forEach((it) => it.close()));
  process.env.SPARK_PREFER_IPV6 = "True";
  const socket = await logIn({ port, secret: "secret" });
  t.equal(socket.remoteAddress, "::1");
  socket.destroy();
});
