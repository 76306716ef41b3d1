// The functions under test, as a user would write them. peers/ has the same in Python and Java.
import { groupUdf, udf } from "spark-node";

export interface Item {
  sku: string;
  quantity: number;
  cents: number;
}

export interface Order {
  id: number;
  customer: string;
  discount: number;
  items: Item[];
}

const LOG_LINE = /^(\S+) \S+ \S+ \[([^\]]+)\] "(\S+) (\S+) [^"]*" (\d+) (\d+)$/;

export const arithmetic = udf((x: number, y: number) => x * 1.5 + y, "double");

export const fullName = udf((first: string, last: string) => `${first} ${last}`, "string");

export const parseLog = udf((line: string) => {
  const match = LOG_LINE.exec(line);
  if (!match) return null;
  const [, ip, time, method, path, status, size] = match;
  return { ip, time, method, path, status: Number(status), size: Number(size) };
}, "struct<ip:string,time:string,method:string,path:string,status:int,size:int>");

export const priceOrder = udf((json: string) => {
  const { items, discount } = JSON.parse(json) as Order;
  let cents = 0;
  for (const item of items) cents += item.quantity * item.cents;
  return (cents * (100 - discount)) / 10_000;
}, "double");

export const editDistance = udf((a: string, b: string) => {
  const costs = new Array<number>(b.length + 1);
  for (let j = 0; j <= b.length; j++) costs[j] = j;
  for (let i = 0; i < a.length; i++) {
    const letter = a.charCodeAt(i);
    let diagonal = costs[0];
    costs[0] = i + 1;
    for (let j = 0; j < b.length; j++) {
      const replaced = diagonal + Number(letter !== b.charCodeAt(j));
      diagonal = costs[j + 1];
      costs[j + 1] = Math.min(replaced, diagonal + 1, costs[j] + 1);
    }
  }
  return costs[b.length];
}, "int");

export const centsBySku = udf((items: Item[]) => {
  const totals = new Map<string, number>();
  for (const { sku, quantity, cents } of items) totals.set(sku, quantity * cents);
  return totals;
}, "map<string,int>");

export const summarise = groupUdf(({ key }: { key: number }, rows: { amount: number }[]) => {
  let total = 0;
  for (const { amount } of rows) total += amount;
  return [{ key, count: rows.length, total }];
}, "key int, count int, total double");

/** The most memory that its worker has had resident, in kilobytes. */
export const peakMemory = udf(() => process.resourceUsage().maxRSS, "int");
