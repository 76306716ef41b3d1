import fc from "fast-check";
import assert from "node:assert/strict";
import { Timestamp } from "spark-node";
import t from "tap";
import { captureValue } from "../../src/closure/capture-value.js";
import { decodeBundle } from "../../src/protocol/bundle-format.js";
import { readGraph } from "../../src/protocol/read-graph.js";
import { loadBundle } from "../../src/worker/code/load-bundle.js";
import { refuses, travel } from "./support.js";

const arrives = (t, value, name) =>
  t.doesNotThrow(() => assert.deepEqual(travel(value), value), name);

t.test("any data arrives unchanged", async (t) => {
  const anything = fc.anything({
    withBigInt: true,
    withBoxedValues: true,
    withDate: true,
    withMap: true,
    withNullPrototype: true,
    withSet: true,
    withSparseArray: true,
    withTypedArray: true,
    stringUnit: "binary",
  });
  const property = fc.property(anything.filter(hasNoInvalidDate), (value) =>
    assert.deepEqual(travel(value), value),
  );
  t.doesNotThrow(() => fc.assert(property, { seed: 4, numRuns: 1000 }));
});

// Node 20 does not take two invalid dates for equal.
function hasNoInvalidDate(value) {
  return !fc.stringify(value).includes("Date(NaN)");
}

t.test("awkward values", async (t) => {
  arrives(t, [-0, NaN, 2 ** 31, -(2 ** 31), -(10n ** 40n), undefined, null], "numbers");
  arrives(t, ["\ud800", "é", "a\0b", "\ufeffmark", "😀".repeat(900), "x".repeat(200)], "text");
  arrives(t, JSON.parse('{"__proto__": {"a": 1}, "constructor": 2, "7": 0}'), "special keys");
  arrives(t, /a(b)/giu.exec("ab") && Object.assign(/a\/\n/gy, { lastIndex: 3 }), "a RegExp");
  arrives(t, /(?<x>b)/.exec("ab"), "an array with other properties");
  arrives(t, Object.assign(Array(500).fill(1), { unit: "m" }), "a long one");
  arrives(t, Object.assign(new Uint8Array(500), { [Symbol.for("unit")]: "m" }), "a typed one");
  arrives(t, Object.assign([], { 4_000_000_000: 1 }), "a very sparse one");
  arrives(t, new DataView(new Uint8Array([1, 2, 3]).buffer, 1), "a DataView");
  t.ok(Number.isNaN(travel(new Date(NaN)).getTime()));
  t.equal(travel(new URL("https://example.com/a?b=1")).searchParams.get("b"), "1");
  t.equal(travel(new TextEncoder()).encode("é").length, 2);
  t.equal(travel(Timestamp.fromEpochMicros(-1234567n)).epochMicros, -1234567n);
});

t.test("errors keep their class, fields and stack", async (t) => {
  const error = Object.assign(new RangeError("too far", { cause: new Error("why") }), { code: 7 });
  const copy = travel(error);
  t.ok(copy instanceof RangeError);
  t.strictSame(
    [copy.message, copy.cause.message, copy.code, copy.stack],
    ["too far", "why", 7, error.stack],
  );
});

t.test("symbols keep their identity", async (t) => {
  const own = Symbol("own");
  const [first, holder, registered, known] = travel([
    own,
    { [own]: 1 },
    Symbol.for("r"),
    Symbol.iterator,
  ]);
  t.strictSame(
    [first.description, holder[first], registered, known],
    ["own", 1, Symbol.for("r"), Symbol.iterator],
  );
});

t.test("attributes and locks are kept", async (t) => {
  const hidden = Object.defineProperty({ a: 1 }, "b", { value: 2 });
  for (const value of [
    Object.freeze({ a: 1 }),
    Object.seal({ a: 1 }),
    Object.freeze([1]),
    hidden,
  ]) {
    const copy = travel(value);
    t.strictSame(Object.getOwnPropertyDescriptors(copy), Object.getOwnPropertyDescriptors(value));
    t.equal(Object.isExtensible(copy), Object.isExtensible(value));
  }
});

t.test("cycles and shared identity", async (t) => {
  const node = { map: new Map(), set: new Set() };
  node.map.set(node, node.set.add(node));
  const copy = travel(node);
  t.equal(copy.map.get(copy), copy.set);
  t.ok(copy.set.has(copy));

  const words = new Uint32Array(2);
  const [wordsCopy, bytesCopy] = travel([words, new Uint8Array(words.buffer, 4)]);
  bytesCopy[0] = 9;
  t.equal(wordsCopy[1], 9, "views share their buffer");
});

t.test("a small Buffer leaves the rest of its pool behind", async (t) => {
  const [secret, open] = [Buffer.from("the secret"), Buffer.from("open")];
  t.notOk(captureValue(open, "f").bundle.includes(secret));
  t.equal(travel(open).toString(), "open");
});

t.test("a chain of 200,000 objects needs no stack", async (t) => {
  let head = null;
  for (let index = 0; index < 200_000; index++) head = { next: head };
  let length = 0;
  for (let node = travel(head); node; node = node.next) length++;
  t.equal(length, 200_000);
});

t.test("each task gets a fresh copy, and the same input the same hash", async (t) => {
  const { bundle, hash } = captureValue({ bytes: new Uint8Array(1) }, "f");
  (await loadBundle(bundle, hash)).instantiate().bytes[0] = 1;
  t.equal((await loadBundle(bundle, hash)).instantiate().bytes[0], 0);
  t.equal(captureValue({ bytes: new Uint8Array(1) }, "g").hash, hash);
  t.not(captureValue({ bytes: new Uint8Array(2) }, "f").hash, hash);
});

t.test("the stored format", async (t) => {
  const data = decodeBundle(captureValue({ a: [1, "b"] }, "f").bundle).data;
  t.equal(Buffer.from(data).toString("hex"), "0b000001100701610c0102020401000000070162");
  t.throws(() => readGraph(data.subarray(0, -1), []), { code: "ERR_PROTOCOL" });
  t.throws(() => readGraph(Uint8Array.of(99), []), { code: "ERR_PROTOCOL" });
});

t.test("a function may hold 256 MB", async (t) => {
  const table = new Uint8Array(2 ** 28);
  refuses(t, () => table[0], "f -> table", /limit of 256 MB.*spark\.broadcast/, "ERR_TOO_LARGE");
});
