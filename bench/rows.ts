// Each workload's input: a row for each id, the same in every run.
import type { Item, Order } from "./functions.js";

export const GROUP_ROWS = 5;
/** A wide row has a number and a string for each. */
export const OTHERS = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9];

const FIRST_NAMES = ["Michael", "Andy", "Justin", "Berta", "Priya", "Olivia", "Tom"];
const LAST_NAMES = ["Smith", "Okafor", "Johansson", "Lee", "Fernandez", "Patel", "Brown"];
const NON_ASCII_NAMES = ["José", "Müller", "Łukasz", "Иванов", "美咲", "Søren", "Nguyễn"];
const METHODS = ["GET", "GET", "GET", "POST", "PUT"];
const STATUSES = [200, 200, 200, 304, 404, 500];

/** Whole numbers below a limit, in a sequence that the seed fixes. */
function randomFrom(seed: number): (limit: number) => number {
  let state = Math.imul(seed, 0x2c1b3c6d);
  return (limit) => {
    state = (state + 0x9e3779b9) | 0;
    const mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    return (Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97) >>> 8) % limit;
  };
}

export function numbers(id: number): { x: number; y: number } {
  const random = randomFrom(id);
  return { x: random(1e7) / 100, y: random(1e7) / 1000 };
}

export function names(id: number): { first: string; last: string } {
  const random = randomFrom(id);
  const name = (ascii: string[]): string =>
    `${(id % 10 === 0 ? NON_ASCII_NAMES : ascii)[random(ascii.length)]}${random(1000)}`;
  return { first: name(FIRST_NAMES), last: name(LAST_NAMES) };
}

export function wide(id: number): Record<string, unknown> {
  const random = randomFrom(id);
  const row: Record<string, unknown> = numbers(id);
  for (const at of OTHERS) {
    row[`n${at}`] = random(1e6);
    row[`s${at}`] = `${LAST_NAMES[random(LAST_NAMES.length)]}-${random(1e6)}`;
  }
  return row;
}

export function logLine(id: number): { line: string } {
  const random = randomFrom(id);
  const ip = `10.${random(256)}.${random(256)}.${random(256)}`;
  const time = `${10 + random(19)}/Mar/2025:${10 + random(14)}:${10 + random(50)}:00 +0000`;
  const request = `${METHODS[random(METHODS.length)]} /products/${random(100_000)} HTTP/1.1`;
  const status = STATUSES[random(STATUSES.length)];
  return { line: `${ip} - - [${time}] "${request}" ${status} ${random(50_000)}` };
}

/** One to five items, each with a different sku. */
export function basket(id: number): { items: Item[] } {
  const random = randomFrom(id);
  const items = Array.from({ length: 1 + random(5) }, (_, index) => ({
    sku: `SKU-${index}${random(1000)}`,
    quantity: 1 + random(9),
    cents: 99 + random(10_000),
  }));
  return { items };
}

export function orderJson(id: number): { json: string } {
  const customer = `customer-${id % 50_000}`;
  const order: Order = { id, customer, discount: 5 * (id % 4), ...basket(id) };
  return { json: JSON.stringify(order) };
}

/** A word of 8 to 16 letters, and the same word with about a fifth of them mistyped or dropped. */
export function words(id: number): { a: string; b: string } {
  const random = randomFrom(id);
  const letter = (): string => String.fromCharCode(97 + random(26));
  const letters = Array.from({ length: 8 + random(9) }, letter);
  const typed = letters.map((right) => [letter(), ""][random(10)] ?? right);
  return { a: letters.join(""), b: typed.join("") };
}

/** Amounts are quarters, so that their sum is the same in any order. */
export function sale(id: number): { key: number; amount: number } {
  return { key: Math.floor(id / GROUP_ROWS), amount: randomFrom(id)(40_000) / 4 };
}
