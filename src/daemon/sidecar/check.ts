import { once } from "node:events";
import { connect } from "node:net";
import { encodeBlob } from "../../protocol/wire-writer.js";
import { readEndpoint, type Endpoint } from "./endpoint.js";
import { readField } from "./fields.js";

const ANSWER_MILLISECONDS = 5000;

/** Whether a sidecar is serving `folder` to this user; if not, why, and what to do. */
export async function checkSidecar(folder: string): Promise<{ ok: boolean; message: string }> {
  const start = `Start one with: spark-node serve --dir ${folder}`;
  let endpoint: Endpoint;
  try {
    endpoint = readEndpoint(folder);
  } catch (error) {
    const message =
      (error as NodeJS.ErrnoException).code === "EACCES"
        ? `This user cannot read ${folder}. Run the executor and the sidecar as the same user.`
        : `No sidecar is serving ${folder}. ${start}`;
    return { ok: false, message };
  }
  if (await answers(endpoint)) return { ok: true, message: `A sidecar is serving ${folder}.` };
  const message =
    `The sidecar of ${folder} does not answer on loopback: it has died, or is in another ` +
    `network namespace. ${start}`;
  return { ok: false, message };
}

async function answers({ port, token, proof }: Endpoint): Promise<boolean> {
  try {
    const socket = connect(port, "127.0.0.1");
    socket.setTimeout(ANSWER_MILLISECONDS, () => socket.destroy(new Error("no answer")));
    await once(socket, "connect");
    socket.on("error", () => undefined).write(encodeBlob(token));
    return (await readField(socket).finally(() => socket.destroy())) === proof;
  } catch {
    return false;
  }
}
