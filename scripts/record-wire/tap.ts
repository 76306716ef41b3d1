// Spark runs this in place of Node. It starts the real daemon, and relays and saves each connection.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, readFileSync, writeSync } from "node:fs";
import { connect, createServer, type AddressInfo, type Socket } from "node:net";
import { portStream } from "../../src/daemon/port-stream.js";
import { encodeInt } from "../../src/protocol/wire-writer.js";

const daemon = spawn(process.execPath, process.argv.slice(2), {
  // With no launcher, the daemon gives its port on stdout.
  env: { ...process.env, SPARK_NODE_LAUNCHER_PID: undefined },
  stdio: ["inherit", "pipe", "inherit"],
});
daemon.on("exit", () => process.exit(0));
process.on("SIGTERM", () => daemon.kill());
const [announcement] = (await once(daemon.stdout, "data")) as [Buffer];

function relay(from: Socket, to: Socket, file: string): void {
  from.on("data", (chunk: Buffer) => appendFileSync(file, chunk)).on("error", () => to.destroy());
  from.pipe(to);
}

const server = createServer({ allowHalfOpen: true }, (spark) => {
  const name = readFileSync("name", "utf8");
  const worker = connect(announcement.readInt32BE(), "127.0.0.1");
  relay(spark, worker, `${name}.sent`);
  relay(worker, spark, `${name}.answered`);
});
await once(server.listen(0, "127.0.0.1"), "listening");
writeSync(portStream(process.env), encodeInt((server.address() as AddressInfo).port));
