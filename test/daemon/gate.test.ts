import { once } from "node:events";
import { connect, createServer } from "node:net";
import t from "tap";
import { Gate } from "../../src/daemon/gate.js";
import { encodeBlob } from "../../src/protocol/wire-writer.js";

async function verdictOn(t, deadline, act) {
  const server = createServer({ pauseOnConnect: true }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const client = connect(server.address().port, "127.0.0.1")
    .setNoDelay()
    .on("error", () => {});
  const [socket] = await once(server, "connection");
  t.teardown(() => [client.destroy(), socket.destroy(), server.close()]);
  const verdict = new Gate("secret", deadline).check(socket);
  await act(client);
  return verdict;
}

t.test("a secret may come a byte at a time", async (t) => {
  const trickle = async (client) => {
    for (const byte of encodeBlob("secret"))
      await new Promise((sent) => client.write(Buffer.of(byte), () => setTimeout(sent, 2)));
  };
  t.equal(await verdictOn(t, 60_000, trickle), true);
});

t.test("a client that stalls meets the deadline", async (t) => {
  t.equal(
    await verdictOn(t, 20, (client) => client.write(encodeBlob("secret").subarray(0, -1))),
    false,
  );
});
