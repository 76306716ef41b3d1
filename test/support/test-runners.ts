import { join } from "node:path";
import { npmInstall } from "./npm-install.js";

/** A project that has vitest and jest. Vite 7 needs no newer Node than spark-node does. */
export function testRunners() {
  const babel = "@babel/plugin-transform-modules-commonjs@7";
  return npmInstall("runners", [
    "vitest@3",
    "vite@7",
    "jest@29",
    "ts-jest@29",
    "typescript@5",
    babel,
  ]);
}

const jest = (tools) => [join(tools, "node_modules/jest/bin/jest.js"), "--runInBand", "--no-cache"];

/** Node's arguments for each way to run a project's tests. */
export const RUNNERS = {
  vitest: {
    type: "module",
    args: (tools) => [join(tools, "node_modules/vitest/vitest.mjs"), "run", "--globals"],
  },
  "jest, CommonJS": { type: "commonjs", args: jest },
  "jest, ES modules": {
    type: "module",
    args: jest,
    env: { NODE_OPTIONS: "--experimental-vm-modules" },
  },
};
