// Small jobs, each in a project of its own. A case gives what a local call gives, in two tasks and
// with no warning, unless `expect` says otherwise of it.
const CHECK = 'import { check } from "check";';

/** Stand-ins, which keep state in the ways that real packages do. */
const PACKAGES = {
  "node_modules/nlp/index.js": `const words = [];
    const nlp = (text) => words.filter((it) => text.includes(it));
    nlp.teach = (word) => (words.push(word), nlp);
    nlp.ready = async () => void words.push("ready");
    nlp.defaults = { depth: 1 };
    module.exports = nlp;`,
  "node_modules/nlp-german/package.json": '{ "peerDependencies": { "nlp": "*" } }',
  "node_modules/nlp-german/index.js": 'require("nlp").teach("und");',
  "node_modules/kit/package.json": '{ "type": "module", "main": "index.js" }',
  "node_modules/kit/index.js": `import fs from "node:fs";
    import net from "node:net";
    await 0;
    export let made = 0;
    export const count = () => made;
    export class Index {
      #items;
      constructor(items = [], options = {}) { this.#items = [...items]; this.options = options; made++; }
      add(item) { this.#items.push(item); }
      all() { return this.#items; }
      async send() { return new Index(["sent"]); }
    }
    export class Logger { #level; error() {} warn() {} info() {} debug() {} }
    class Zone { name = "UTC"; }
    export class Moment { zone = new Zone(); at = Date.now() + Math.random(); }
    export const load = async (name) => new Index([name]);
    export const post = async () => ({ data: 1, parse: () => 1, socket: new net.Socket() });
    export const readText = (path) => new Index([fs.readFileSync(path, "utf8")]);
    export const id = () => String(Math.random());
    export class Stamp { at = new Date(); format = () => this.at.getTime(); }
    export const wrap = (fn) => (...args) => fn(...args);
    export const listen = () => Object.assign(new Index(), { server: net.createServer() });`,
  "node_modules/pure/index.js":
    "exports.Table = class { #rows = []; add(row) { this.#rows.push(row); } all() { return this.#rows; } };",
};

export const SCENARIOS = {
  "a const is made again from its declaration": {
    env: { KEY: "the driver's" },
    job: `import { Index, Logger, Moment, Stamp, load, wrap } from "kit";
      import { Table } from "pure";
      import { z } from "zod";
      import { readFileSync } from "node:fs";
      const key = process.env.KEY;
      const text = readFileSync("table.txt", "utf8");
      const client = new Index([key, text]);
      const { KEY } = process.env;
      const direct = new Index([process.env.KEY, process.env.UNSET ?? "unset", KEY, process.argv[2]]);
      const { shape, min } = { shape: z.object({ a: z.string() }), min: 2 };
      const Tree = z.object({ leaves: z.lazy(() => Forest) });
      const Forest = z.array(Tree);
      const config = { schemas: [z.number().min(min)], name: "config" };
      const euros = new Intl.NumberFormat("de-DE", { style: "currency", currency: "EUR" });
      const model = await load("model");
      const now = new Moment();
      const stamp = new Stamp();
      const log = new Logger();
      log.info("starting");
      const seen = [];
      const noting = wrap((x) => seen.push(x));
      class Money { #cents; constructor(cents) { this.#cents = cents; } plus(it) { return this.#cents + it.#cents; } }
      const one = new Money(100);
      function makeTable(row) { const table = new Table(); table.add(row); return table; }
      const table = makeTable("row");
      const cache = new WeakMap();
      let fresh = 0;
      const factories = [1, 5].map((least) => { const schema = z.string().min(least); return () => [least, schema.safeParse("abc").success]; });
      await check({
        environment: () => client.all(),
        inDeclaration: () => direct.all(),
        destructured: () => [shape.safeParse({ a: "" }).success, min],
        recursive: () => [Tree.safeParse({ leaves: [{ leaves: [] }] }).success, Forest.safeParse([1]).success],
        nested: () => [config.name, config.schemas[0].safeParse(1).success],
        intl: () => euros.format(1234.5),
        awaited: () => model.all(),
        fromTheClock: () => [now.at, stamp.format()],
        logger: () => (log.info("row"), true),
        sharedState: () => noting("a") === seen.length,
        ownClass: () => [one.plus(new Money(1)), one instanceof Money, ++fresh],
        builtByHelper: () => table.all(),
        weak: () => cache.set(config, 1).has(config),
        firstOfFactory: factories[0],
        secondOfFactory: factories[1],
      });
      client.add("after the function was applied");`,
    args: ["an argument"],
  },

  "once in each worker, and with the top level over": {
    env: { KEY: "the driver's" },
    job: `import { Index, count } from "kit";
      const key = process.env.KEY;
      const options = { key };
      function make() { return new Index([options.key]); }
      const client = make();
      async function main() {
        await new Promise((resolve) => setTimeout(resolve));
        const own = "own";
        const inner = new Index([own]);
        await check({
          first: () => [client.all(), count() > 0],
          second: () => [client.all().length, count()],
          third: () => inner.all(),
        });
      }
      main();`,
    expect: { second: { gives: [1, 1] } },
  },

  "nothing is run again that could do harm, or give something else": {
    job: `import { Index, id, listen, post, readText } from "kit";
      import { createWriteStream, readFileSync, rmSync } from "node:fs";
      const db = new Index();
      const reply = await db.send();
      const response = await post();
      const out = createWriteStream("out.txt");
      const logging = new Index([], { out: createWriteStream("log.txt") });
      const holder = { index: new Index(), out };
      const server = listen();
      const pending = db.send();
      function reset() { rmSync("old.txt", { force: true }); return new Index(); }
      const wiped = reset();
      function open() { const it = new Index(); it.add("DELETE"); return it; }
      const opened = open();
      const stamped = new Index([Date.now()]);
      const everything = new Index([], { ...process.env });
      let size = 1;
      const sized = new Index([size]);
      size = 2;
      const template = new Index([readFileSync("table.txt", "utf8")]);
      const named = readText("table.txt");
      let ids = 0;
      class Ticket { #id = ids++; get id() { return this.#id; } }
      const ticket = new Ticket();
      const tuned = new Index();
      tuned.options.depth = 2;
      const fromParameter = ((least) => { const index = new Index([least]); return () => index.all(); })(1);
      const drawn = new Index([id()]);
      await check({
        drawn: () => drawn.all(), reply: () => reply.all(), response: () => response.data, out: () => out.path, logging: () => logging.all(),
        holder: () => holder.index.all(), server: () => server.all(), pending: () => pending, wiped: () => wiped.all(),
        opened: () => opened.all(), stamped: () => stamped.all(), everything: () => everything.all(),
        sized: () => sized.all(), template: () => template.all(), named: () => named.all(), ticket: () => ticket.id,
        tuned: () => tuned.options, fromParameter,
      });`,
    expect: {
      drawn: { gives: /drawn .* would not get the driver's id\(\)/ },
      reply: { refused: /would repeat what .*job\.js:4 awaits/ },
      response: { refused: /second Socket/ },
      out: { refused: /out to the executors: it is an instance of WriteStream.*lazy/ },
      logging: { refused: /second WriteStream/ },
      holder: { refused: /second WriteStream/ },
      server: { refused: /second Server/ },
      pending: { refused: /instance of Promise/ },
      wiped: { refused: /job\.js:11 calls fs\.rmSync/ },
      opened: { refused: /would repeat .*job\.js:13/ },
      stamped: { refused: /calls Date\.now.*const of its own/ },
      everything: { refused: /environment as a whole/ },
      sized: { refused: /names size, which .*job\.js:19 assigns/ },
      template: { refused: /--include table\.txt/ },
      named: {
        warns: /job\.js:21 uses table\.txt.*--include table\.txt/,
        gives: /ENOENT[^]*--include/,
      },
      ticket: { refused: /would change ids a second time/ },
      tuned: { refused: /job\.js:26 changes tuned .*move lines 25 and 26/ },
      fromParameter: { refused: /least to the executors.*lazy/ },
    },
  },

  "the remedies for those work": {
    env: { SPARK_NODE_INCLUDE: "table.txt" },
    files: {
      "tuned.js":
        'import { Index } from "kit"; export const tuned = new Index(); tuned.options.depth = 2; tuned.add(1);',
    },
    job: `import { Index, readText } from "kit";
      import { readFileSync } from "node:fs";
      import { lazy } from "spark-node";
      import { tuned } from "./tuned.js";
      export const started = Date.now();
      const stamped = new Index([started]);
      const template = new Index([readFileSync("table.txt", "utf8")]);
      const named = readText("table.txt");
      const opened = lazy(() => { const it = new Index(); it.add("row"); return it; });
      const url = new URL("./table.txt", import.meta.url);
      setTimeout(() => check({
        stamped: () => stamped.all(), template: () => template.all(), named: () => named.all(),
        opened: () => opened().all(), tuned: () => [tuned.options, tuned.all()],
        relative: () => readFileSync("table.txt", "utf8"),
        beside: () => readFileSync(new URL("./table.txt", import.meta.url), "utf8"),
        copiedUrl: () => readFileSync(url, "utf8"),
      }));`,
  },

  "a module's top level sets a package up, whatever the call is named": {
    env: { WORD: "secret" },
    files: {
      "one.js":
        'import nlp from "nlp"; nlp.teach("one"); nlp.teach(process.env.WORD); export const startedAt = Math.random();',
      "two.js": 'import { prepare } from "./helper.js"; ["two"].forEach((word) => prepare(word));',
      "helper.js": 'import nlp from "nlp"; export const prepare = (word) => nlp.teach(word);',
      "three.js": 'import nlp from "nlp"; export const taught = nlp.teach("three");',
      "four.js":
        'import nlp from "nlp"; await new Promise((resolve) => setTimeout(resolve)); await nlp.ready();',
    },
    job: `import nlp from "nlp";
      import "nlp-german";
      import { startedAt } from "./one.js";
      import "./two.js";
      import { taught } from "./three.js";
      import "./four.js";
      const TEXT = "und one ready secret two three";
      await check({ first: () => [taught(TEXT), startedAt], second: () => [nlp(TEXT), taught === nlp] });`,
  },

  "where it cannot, the driver says so": {
    files: {
      "reads.js":
        'import nlp from "nlp"; import fs from "node:fs";\nexport const word = fs.readFileSync("table.txt", "utf8"); nlp.teach(word);',
      "writes.js":
        'import nlp from "nlp"; import fs from "node:fs";\nfs.writeFileSync("made.txt", ""); nlp.teach("x");',
    },
    job: `import nlp from "nlp";
      import { word } from "./reads.js";
      import "./writes.js";
      await check({ f: () => [nlp("none"), word] });`,
    expect: {
      f: {
        warns: [
          /reads\.js:2 may set up nlp.*--include table\.txt/,
          /writes\.js:2 may set up nlp.*calls fs\.writeFileSync/,
        ],
      },
    },
  },

  "a change by the job is told, with the lines to move": {
    files: {
      "catalog.js": `import { Index } from "kit";
        const index = new Index();
        export function indexProducts(names) { for (const name of names) index.add(name); return names.length; }
        export const describe = (name) => name.trim();
        export const search = () => index.all();`,
    },
    job: `import nlp from "nlp";
      import { Index } from "kit";
      import { describe, indexProducts, search } from "./catalog.js";
      const names = ["tea"];
      console.error(indexProducts(names));
      describe("no change");
      const word = "job";
      nlp.teach(word);
      const index = new Index();
      names.forEach((name) => index.add(name));
      const list = ["a"];
      const listed = new Index(list);
      list.push("b");
      class Counter { #count = 0; next() { return ++this.#count; } }
      const counter = new Counter();
      console.error(counter.next());
      function neverCalled() { nlp.defaults.depth = 3; }
      await check({
        module: () => search(), package: () => nlp("job"), remade: () => index.all(), operand: () => listed.all(),
        method: () => counter.next() > 0,
      });`,
    expect: {
      module: {
        warns:
          /job\.js:5 may change index in .*catalog\.js \(at .*catalog\.js:3\).*move lines 4 and 5 to/,
        gives: [],
      },
      package: { warns: /job\.js:8 may change the package nlp.*move lines 7 and 8 to/, gives: [] },
      remade: {
        warns: /job\.js:10 may change index .*move lines 4, 9 and 10 to.*import index/,
        gives: [],
      },
      operand: { warns: /job\.js:13 may change list.*move line 13 above/, gives: ["a", "b"] },
      method: { warns: /job\.js:16 may change counter/ },
    },
  },

  "moving those lines works": {
    files: {
      "catalog.js": `import { Index } from "kit";
        const index = new Index();
        export function indexProducts(names) { for (const name of names) index.add(name); }
        export const search = () => index.all();`,
      "fill.js":
        'import { indexProducts } from "./catalog.js"; const names = ["tea"]; indexProducts(names);',
      "words.js": 'import nlp from "nlp"; const word = "job"; nlp.teach(word);',
    },
    job: `import nlp from "nlp";
      import { search } from "./catalog.js";
      import "./fill.js";
      import "./words.js";
      await check({ module: () => search(), package: () => nlp("job"), both: () => [search(), nlp("job")] });`,
  },

  "an assignment to a package is refused": {
    job: `import nlp from "nlp";
      nlp.defaults.depth = 2;
      await check({ f: () => nlp.defaults.depth });`,
    expect: { f: { refused: /job\.js:2 changes the package nlp.*move line 2 to/ } },
  },

  "an ordinary job has no warning": {
    files: {
      "log.js":
        'import { Logger } from "kit"; export const log = new Logger(); log.info("loaded");',
      "rules.js": `import { z } from "zod"; import _ from "lodash";
        const order = z.object({ id: z.number() });
        export const isOrder = (it) => { const copy = {}; _.set(copy, "id", it.id); return order.safeParse(copy).success; };`,
    },
    job: `import _ from "lodash";
      import { z } from "zod";
      import assert from "node:assert";
      import { log } from "./log.js";
      import { isOrder } from "./rules.js";
      const settings = { a: 1 };
      _.merge(settings, { b: 2 });
      const name = z.string();
      log.info(name.parse("starting"));
      console.error(name, isOrder({ id: 1 }));
      assert(name.safeParse("a").success);
      const rows = [];
      for (const id of _.range(3)) rows.push({ id });
      await check({ f: () => (log.debug("row"), [rows.map(isOrder), name.parse("a"), _.size(settings)]) });`,
  },

  "a package has its files, computed requires and unlisted dependencies": {
    files: {
      "node_modules/rich/package.json":
        '{ "dependencies": { "shared": "2" }, "optionalDependencies": { "absent": "1" } }',
      "node_modules/rich/index.js": `exports.greet = (language) => [require("./locale/" + language), require("shared"), require("unlisted")];
        exports.types = () => require("fs").readFileSync(__dirname + "/lib.d.ts", "utf8");
        exports.plugin = (name) => require(name);
        const bytes = Buffer.from("0061736d010000000503010001070a01066d656d6f72790200", "hex");
        const wasm = new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports;
        exports.Cell = class { constructor(n) { this.pointer = 8; new Uint8Array(wasm.memory.buffer)[8] = n; } get() { return new Uint8Array(wasm.memory.buffer)[this.pointer]; } };
        const hidden = new WeakMap();
        exports.Box = class { constructor(n) { hidden.set(this, n); } get() { return hidden.get(this); } };`,
      "node_modules/rich/lib.d.ts": "declared",
      "node_modules/rich/locale/de.js": 'module.exports = "hallo";',
      "node_modules/rich/node_modules/shared/index.js": "module.exports = 2;",
      "node_modules/shared/index.js": "module.exports = 1;",
      "node_modules/unlisted/index.js": 'module.exports = "found";',
      "node_modules/plugin-a/index.js": 'module.exports = "a";',
      "node_modules/plugin-b/index.js": 'module.exports = "b";',
    },
    env: { SPARK_NODE_INCLUDE: "node_modules/plugin-a" },
    job: `import rich from "rich";
      import shared from "shared";
      const cell = new rich.Cell(7);
      const box = new rich.Box(8);
      await check({
        files: () => [rich.greet("de"), shared, rich.types()], hiddenState: () => [cell.get(), box.get()],
        included: () => rich.plugin("plugin-a"), missing: () => rich.plugin("plugin-b"),
      });`,
    expect: { missing: { gives: /Send it with --include node_modules\/plugin-b/ } },
  },

  "a declaration names what no function does, after its frame has gone": {
    files: {
      "makers.js": 'import { Index } from "kit"; export const make = (it) => new Index([it]);',
    },
    job: `import * as kit from "kit";
      import * as util from "node:util";
      import * as makers from "./makers.js";
      const [index, own] = [new kit.Index([util.format("%d", 1)]), makers.make(2)];
      function lost(word) { const made = new kit2.Index([word]); return () => made.all(); }
      function kept(word) { const made = new kit2.Index([word]); return () => { void word; return made.all(); }; }
      import * as kit2 from "kit";
      setTimeout(() => check({ namespaces: () => [index.all(), own.all()], lost: lost("a"), kept: kept("a") }));`,
    expect: {
      lost: { refused: /word to the executors: its value is no longer at hand\. .*void word/ },
    },
  },

  "a Buffer, and syntax, from the newest Node to the oldest": {
    nodes: [26, 20],
    job: `const secret = Buffer.from("a secret in the pool");
      const small = Buffer.from("four");
      const view = new Uint8Array(small.buffer, small.byteOffset, 4);
      await check({
        pooled: () => [small.buffer.byteLength, view.buffer.byteLength, small.toString()],
        using: async () => {
          const closed = [];
          { using file = { [Symbol.dispose]: () => closed.push("file") }; await using db = { [Symbol.asyncDispose]: async () => closed.push("db") }; }
          return closed;
        },
      });`,
    expect: { pooled: { gives: [4, 4, "four"] } },
  },
};

/** The import shares the job's first line, so that the lines in messages are those above. */
export function filesOf({ job, files = {} }) {
  return { ...PACKAGES, ...files, "job.js": `${CHECK} ${job}` };
}
