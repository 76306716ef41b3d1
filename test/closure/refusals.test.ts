import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { open } from "node:fs/promises";
import inspector from "node:inspector";
import { createServer } from "node:net";
import { env } from "node:process";
import { promisify } from "node:util";
import { lazy } from "spark-node";
import t from "tap";
import { captureValue } from "../../src/closure/capture-value.js";
import { refuses, travel } from "./support.js";

t.test("state that cannot be copied is refused by its path", async (t) => {
  const config = { server: createServer() };
  refuses(t, () => config, "f -> config -> .server", /instance of Server.*lazy\(/);

  const file = await open(import.meta.filename);
  const stream = createReadStream(import.meta.filename);
  const timer = setTimeout(() => {}, 0);
  const values = {
    FileHandle: file,
    ReadStream: stream,
    Timeout: timer,
    Hash: createHash("md5"),
    Promise: Promise.resolve(),
    WeakMap: new WeakMap(),
    WeakRef: new WeakRef(config),
    Proxy: new Proxy({}, {}),
    NumberFormat: new Intl.NumberFormat(),
    SharedArrayBuffer: new SharedArrayBuffer(1),
    AbortController: new AbortController(),
    Generator: (function* () {})(),
    "Array Iterator": [].values(),
    "function that Node made": promisify(() => {}),
  };
  for (const [name, value] of Object.entries(values)) {
    refuses(t, new Map([["a b", [value]]]), 'f -> ["a b"] -> [0]', name);
  }
  stream.destroy();
  await file.close();
});

t.test("a long path is shortened", async (t) => {
  let chain = new WeakSet();
  for (let depth = 0; depth < 1000; depth++) chain = [chain];
  const ends = ["f" + " -> [0]".repeat(7), "[0]" + " -> [0]".repeat(7)];
  refuses(t, chain, ends.join(" -> (985 more) -> "), /WeakSet/);
});

t.test("code that means something else elsewhere", async (t) => {
  const job = {
    rate: 1,
    make() {
      return () => this.rate;
    },
  };
  refuses(t, job.make(), "f", /`this` of the code around it \(.*refusals\.test\.ts:\d+\)/);
  refuses(t, (code) => eval(code), "f", /eval/);
  refuses(t, () => import.meta.url, "f", /import\.meta.*sparkFile/);
  refuses(t, (name) => import(name), "f", /string literal/);
  refuses(t, () => import("not-installed"), "f", /"not-installed", which cannot be found/);
  refuses(
    t,
    {
      list() {
        return super.toString();
      },
    },
    "f -> .list",
    /super/,
  );
});

t.test("a variable that is not initialised is told from an undefined one", async (t) => {
  const nothing = undefined as unknown;
  t.equal(travel(() => nothing)(), undefined);
  const early = () => later;
  refuses(t, early, "f -> later", /not initialised yet/);
  const later = [1];
  t.strictSame(travel(early)(), [1]);
});

t.test("a global that the program set", async (t) => {
  globalThis.taxRate = 2;
  refuses(t, () => taxRate, "f -> taxRate", /global that this program set/);
  refuses(t, () => globalThis.taxRate, "f -> taxRate", /global that this program set/);
  delete globalThis.taxRate;
});

t.test("the environment is read outside the function, or inside lazy", async (t) => {
  const readMode = () => process.env.CLOSURE_MODE;
  refuses(t, () => readMode(), "f -> readMode", /environment \(.*refusals\.test\.ts:\d+\).*lazy/);
  refuses(t, () => env.CLOSURE_MODE, "f -> env", /process\.env/);
  refuses(
    t,
    () => {
      const { env } = process;
      return env;
    },
    "f",
    /environment/,
  );

  process.env.CLOSURE_MODE = "driver";
  const mode = readMode();
  const executors = lazy(() => [readMode(), env.CLOSURE_MODE]);
  const copy = travel(() => [mode, ...executors()]);
  process.env.CLOSURE_MODE = "executor";
  t.strictSame(copy(), ["driver", "executor", "executor"]);
});

t.test("capturing runs none of the user's code", async (t) => {
  const ran = [];
  const trap = () => ran.push("trap");
  class Spy extends Map {
    static get name() {
      return ran.push("name");
    }
    get size() {
      return ran.push("size");
    }
    get [Symbol.toStringTag]() {
      return ran.push("tag");
    }
    forEach() {
      ran.push("forEach");
    }
    [Symbol.iterator]() {
      ran.push("iterator");
    }
  }
  const values = [
    {
      get a() {
        return ran.push("getter");
      },
      toJSON: trap,
      toString: trap,
      valueOf: trap,
    },
    Object.defineProperty(Array(300).fill(0), 5, { get: trap }),
    Object.defineProperty(Array(300).fill(0), "extra", { get: trap }),
    Object.defineProperty(new Date(0), "getTime", { value: trap }),
    new Spy(),
  ];
  const copy = travel(() => values)();
  const proxy = new Proxy(() => {}, new Proxy({}, { get: trap }));
  refuses(t, [proxy], "f -> [0]", /Proxy/);
  t.doesNotThrow(() => captureValue(() => proxy, "f"), "a const is made again");
  refuses(t, Object.create(proxy), "f", /prototype is a Proxy/);
  t.strictSame(ran, []);
  t.strictSame([copy[0].a, copy[1][5], copy[2].extra], [1, 2, 3], "getters run on the worker");
});

t.test(
  "another session of the inspector goes on working, and nothing is left behind",
  async (t) => {
    const session = new inspector.Session();
    session.connect();
    let pauses = 0;
    session.on("Debugger.paused", () => pauses++);
    session.post("Debugger.enable");
    const globals = Reflect.ownKeys(globalThis);
    captureValue(new Function("return 1"), "f");
    new Function("debugger")();
    session.disconnect();
    t.equal(pauses, 1);
    t.strictSame(Reflect.ownKeys(globalThis), globals);
  },
);
