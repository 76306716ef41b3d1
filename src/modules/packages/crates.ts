import { createHash, randomUUID } from "node:crypto";
import { appendFileSync, existsSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { Part } from "../../protocol/project-format.js";
import { formatSize } from "../format-size.js";
import { cached, temporaryFolder } from "./cache.js";
import type { ListedFile } from "./list-files.js";
import { writePack } from "./pack.js";

/** Files that travel together: a package, or what one `--include` names. */
export interface Cargo {
  readonly name: string;
  readonly folder: string;
  readonly files: readonly ListedFile[];
  readonly bytes: number;
  /** Only a package has one, and is kept packed between runs. */
  readonly fingerprint?: string;
}

export type Stowed = Omit<Part, "path">;

/** About a second's packing. */
const LONG_PACK_BYTES = 30 * 2 ** 20;

/** Puts cargo into files that Spark can carry. What an earlier crate holds is not sent again. */
export class Crates {
  readonly #stowed = new Map<Cargo, Stowed>();

  stow(cargo: readonly Cargo[]): Stowed[] {
    const fresh = [...new Set(cargo)].filter((it) => !this.#stowed.has(it));
    if (fresh.length > 0) this.#makeCrate(fresh);
    return cargo.map((it) => this.#stowed.get(it) as Stowed);
  }

  #makeCrate(cargo: readonly Cargo[]): void {
    const draft = join(temporaryFolder(), randomUUID());
    const hash = createHash("sha256");
    const tell = progress(cargo);
    const lengths = cargo.map((it, index) => {
      const bytes = packed(it, () => tell(index));
      hash.update(bytes);
      appendFileSync(draft, bytes);
      return bytes.length;
    });
    const crate = `spark-node-${hash.digest("hex").slice(0, 16)}.crate`;
    // Spark may be serving the one that is there.
    if (existsSync(cratePath(crate))) rmSync(draft);
    else renameSync(draft, cratePath(crate));
    let offset = 0;
    cargo.forEach((it, index) => {
      this.#stowed.set(it, { crate, offset, length: lengths[index] });
      offset += lengths[index];
    });
  }
}

/** Where a crate is until this process ends. */
export function cratePath(name: string): string {
  return join(temporaryFolder(), name);
}

function packed({ folder, files, fingerprint }: Cargo, onPack: () => void): Buffer {
  const pack = (output: string): void => {
    onPack();
    writePack(folder, files, output);
  };
  if (fingerprint !== undefined) return readFileSync(cached(`${fingerprint}.pack`, pack));
  const output = join(temporaryFolder(), "included");
  pack(output);
  return readFileSync(output);
}

/** Says nothing of a quick pack, and then a line for each further 30 MB. */
function progress(cargo: readonly Cargo[]): (index: number) => void {
  let untold = 0;
  return (index) => {
    const { name, bytes } = cargo[index];
    if ((untold += bytes) < LONG_PACK_BYTES) return;
    untold = 0;
    process.stderr.write(
      `Packing ${name} (${formatSize(bytes)}) for the executors, ${index + 1} of ${cargo.length}.\n`,
    );
  };
}
