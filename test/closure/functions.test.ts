import { createHash } from "node:crypto";
import * as path from "node:path";
import { lazy, udf } from "spark-node";
import t from "tap";
import { captureValue } from "../../src/closure/capture-value.js";
import { Broadcast } from "../../src/functions/broadcast.js";
import { loadBundle } from "../../src/worker/code/load-bundle.js";
import { userStack } from "../../src/worker/code/user-stack.js";
import { refuses, sizeOf, travel, travelRemade } from "./support.js";

function makeCounter() {
  let count = 0;
  return { next: () => ++count, read: () => count };
}

t.test("a function takes only what it uses", async (t) => {
  const factor = 3;
  const large = new Float64Array(1e6);
  const small = (x) => x * factor;
  t.equal(travel(small)(2), 6);
  t.ok(sizeOf(small) < 2000, `${sizeOf(small)} bytes`);
  t.ok(sizeOf(() => large.length) > 8e6);
});

t.test("every form of function", async (t) => {
  const base = 1;
  const forms = {
    curried: (a) => (b) => a + b + base,
    async *stream() {
      yield base;
    },
    get size() {
      return this.items.length + base;
    },
    items: [1],
    ["com" + "puted"](x = base) {
      return x + arguments.length;
    },
    named: function factorial(n) {
      return n ? n * factorial(n - 1) : base;
    },
    made: new Function("a", "return typeof this + a"),
  };
  const copy = travel(forms);
  t.equal(copy.curried(1)(2), 4);
  t.equal(travel(forms.curried(5))(2), 8);
  t.equal((await copy.stream().next()).value, 1);
  t.equal(copy.size, 2);
  t.equal(copy.computed(), 1);
  t.strictSame([copy.named(4), copy.named.name, copy.computed.name], [24, "factorial", "computed"]);
  t.equal((0, copy.made)(1), "object1", "sloppy code stays sloppy");
  t.equal(
    travel(function () {
      return this;
    })(),
    undefined,
    "strict code stays strict",
  );
  t.equal(travel(Object.assign(() => 0, { unit: "m" })).unit, "m");
});

t.test("mutual recursion, and a declaration that was replaced", async (t) => {
  const isEven = (n) => n === 0 || isOdd(n - 1);
  const isOdd = (n) => n !== 0 && isEven(n - 1);
  t.equal(travel(isEven)(10), true);

  const calls = [];
  function count(n) {
    return n && count(n - 1);
  }
  const plain = count;
  count = (n) => (calls.push(n), plain(n));
  t.strictSame(travel(() => (count(2), calls))(), [2, 1, 0]);
});

t.test("closures share a variable exactly where they did", async (t) => {
  const [a, b] = [makeCounter(), makeCounter()];
  const [next, readSame, readOther] = travel([a.next, a.read, b.read]);
  next();
  t.strictSame([readSame(), readOther(), a.read()], [1, 0, 0]);
  const crossed = travel([a.next, b.read]);
  crossed[0]();
  t.equal(crossed[1](), 0, "two calls of a factory that look alike");

  const perRound = [];
  for (let round = 0; round < 2; round++) perRound.push([() => (round += 10), () => round]);
  const [[bump, readFirst], [, readSecond]] = travel(perRound);
  bump();
  t.strictSame([readFirst(), readSecond()], [10, 1]);
});

t.test("a shared variable works in every position", async (t) => {
  let value = 1;
  let call;
  const write = () => {
    ({ value = 5 } = {});
    [value] = [value + 1];
    for (value of [value * 2]);
    call = function () {
      return this;
    };
  };
  t.strictSame(travel(() => (write(), [{ value }, call(), call?.()]))(), [
    { value: 12 },
    undefined,
    undefined,
  ]);
});

t.test("each capture sees the value of that moment, and each task starts from it", async (t) => {
  let total = 1;
  const add = () => ++total;
  const first = captureValue(add, "f");
  t.equal(captureValue(add, "f").hash, first.hash);
  total = 10;
  t.equal(travel(add)(), 11);
  const loaded = await loadBundle(first.bundle, first.hash);
  t.strictSame([loaded.instantiate()(), loaded.instantiate()()], [2, 2]);
});

t.test("classes and instances", async (t) => {
  let initialised = 0;
  const key = Symbol("key");
  class Shape {
    static made = initialised++;
    static #limit = 1;
    static {
      initialised++;
    }
    static setLimit(limit) {
      Shape.#limit = limit;
    }
    static get limit() {
      return Shape.#limit;
    }
    sides = 0;
    constructor(public name) {
      Shape.made++;
    }
    describe() {
      return this.name;
    }
    *[Symbol.iterator]() {
      yield this.sides;
    }
    [key]() {
      return "keyed";
    }
  }
  class Square extends Shape {
    sides = 4;
    describe() {
      return `${super.describe()}!`;
    }
    set label(text) {
      this.name = text;
    }
  }
  Shape.setLimit(7);
  Square.prototype.patched = () => "patched";
  const square = new Square("a");
  const use = () => {
    square.label = "b";
    const kinds = [square instanceof Shape, square.constructor === Square, Square.name];
    return [
      ...kinds,
      square.describe(),
      ...new Square("c"),
      square[key](),
      square.patched(),
      Shape.made,
      Shape.limit,
      initialised,
    ];
  };
  t.strictSame(travel(use)(), use());
  t.equal(travel(square.describe.bind(square))(), "b!");
});

t.test("a class may have private members, as its instances are made on the worker", async (t) => {
  class Money {
    #cents;
    constructor(cents) {
      this.#cents = cents;
    }
    #half() {
      return this.#cents / 2;
    }
    get half() {
      return this.#half();
    }
  }
  t.equal(travel((cents) => new Money(cents).half)(8), 4);
  const price = new Money(1);
  t.strictSame((await travelRemade(() => [price.half, price instanceof Money]))(), [0.5, true]);
  refuses(t, new Money(1), "f", /instance of Money, whose private members.*lazy/);
});

t.test("subclasses of built-ins, and constructor functions", async (t) => {
  class Tally extends Map {
    get(key) {
      return super.get(key) ?? 0;
    }
  }
  class Fault extends Error {
    name = "Fault";
  }
  function Old(x) {
    this.x = x;
  }
  Old.prototype.twice = function () {
    return this.x * 2;
  };
  const [tally, fault, old] = [new Tally([["a", 1]]), new Fault("bad"), new Old(2)];
  const heir = Object.create({ inherited: 1 });
  const use = () => [
    tally.get("a"),
    tally.get("b"),
    `${fault}`,
    fault instanceof Fault,
    old.twice(),
    new Old(1).twice(),
    heir.inherited,
  ];
  t.strictSame(travel(use)(), use());
});

t.test("what Node provides is named, not copied", async (t) => {
  const { max } = Math;
  const atLeastFive = max.bind(null, 5);
  const { hasOwnProperty } = Object.prototype;
  const use = async () => [
    max(1, 2),
    atLeastFive(1),
    hasOwnProperty.call([], "length"),
    createHash("md5").update("a").digest("hex"),
    path.join("a", "b"),
    (await import("node:os")).EOL,
  ];
  t.strictSame(await travel(use)(), await use());
});

t.test("spark-node's own objects", async (t) => {
  const double = udf((x) => x * 2, "int");
  t.equal(travel((x) => double.fn(x))(2), 4);

  const made = lazy(() => new WeakMap());
  made();
  const use = () => made();
  t.not(travel(use)(), made(), "the driver's value stays behind");
  t.equal(travel(use)(), travel(use)(), "a worker makes its own once");

  const table = new Broadcast("12", { destroy: async () => {} });
  const lookUp = () => table.value;
  t.strictSame(captureValue(lookUp, "f").broadcastIds, ["12"]);
  t.strictSame(captureValue(use, "f").broadcastIds, []);
  await table.destroy();
  refuses(t, lookUp, "f -> table", /broadcast 12, which was destroyed/, "ERR_BROADCAST_DESTROYED");
});

t.test("instanceof cannot know the instances in a broadcast, and is refused", async (t) => {
  class Rate {}
  const rates = new Broadcast("13", {});
  const isRate = () => rates.value[0] instanceof Rate;
  t.doesNotThrow(() => captureValue(isRate, "f"));
  captureValue([new Rate()], "broadcast");
  refuses(t, isRate, "f -> Rate", /own copy of the class/);
});

t.test("a stack leads to this file's own line", async (t) => {
  const [fail, here] = [() => new Error("there"), new Error("here")];
  const line = /functions\.test\.ts:\d+:/.exec(here.stack)[0];
  t.match(userStack(travel(fail)().stack)[0], line);
});
