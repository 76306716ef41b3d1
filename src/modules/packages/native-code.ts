import { closeSync, openSync, readSync } from "node:fs";
import type { Manifest } from "./installed.js";

const NATIVE_FILE = /\.(node|dll|dylib|exe|so(\.\d+)*)$/;
const ELF_MACHINES: Record<number, string> = {
  62: "x64",
  183: "arm64",
  40: "arm",
  3: "ia32",
  21: "ppc64",
  22: "s390x",
  243: "riscv64",
};
const MACH_O_MACHINES: Record<number, string> = { 0x1000007: "x64", 0x100000c: "arm64" };

/** The system, and perhaps the processor, that a file's header says it is compiled for. */
export function platformOfFile(file: string): string | undefined {
  if (!NATIVE_FILE.test(file)) return undefined;
  const head = Buffer.alloc(20);
  const descriptor = openSync(file, "r");
  readSync(descriptor, head);
  closeSync(descriptor);
  const magic = head.toString("hex", 0, 4);
  if (magic === "7f454c46") {
    const machine = ELF_MACHINES[head[5] === 2 ? head.readUInt16BE(18) : head.readUInt16LE(18)];
    return machine ? `linux-${machine}` : "linux";
  }
  if (magic === "cffaedfe") return `darwin-${MACH_O_MACHINES[head.readUInt32LE(4)]}`;
  if (magic === "cafebabe") return "darwin";
  return magic.startsWith("4d5a") ? "win32" : undefined;
}

export function runsOn(compiledFor: string | undefined, platform: string): boolean {
  return compiledFor === undefined || `${platform}-`.startsWith(`${compiledFor}-`);
}

export function isForSomePlatforms({ os, cpu, libc }: Manifest): boolean {
  return (os ?? cpu ?? libc) !== undefined;
}

/** As npm reads `os`, `cpu` and `libc`, in which "!name" rules one out. */
export function suits({ os, cpu, libc }: Manifest, platform: string): boolean {
  const [system, processor, library = "glibc"] = platform.split("-");
  const allows = (given: Manifest["os"], value: string): boolean => {
    const list = [given ?? []].flat();
    if (list.includes(`!${value}`)) return false;
    return list.includes(value) || list.every((it) => it.startsWith("!") || it === "any");
  };
  return (
    allows(os, system) && allows(cpu, processor) && (system !== "linux" || allows(libc, library))
  );
}
