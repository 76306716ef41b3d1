// Puts the figures of bench/results.json into docs/performance.md and its chart.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { format, resolveConfig } from "prettier";
import { BENCH } from "../set-up.js";
import { chart } from "./chart.js";
import type { Results } from "./results.js";
import { tables } from "./tables.js";

const GENERATED = /(<!-- bench:(\w+) -->)[^]*?(<!-- \/bench -->)/g;

const results = JSON.parse(readFileSync(join(BENCH, "results.json"), "utf8")) as Results;
const pieces = tables(results);
const filepath = join(BENCH, "../docs/performance.md");
const page = readFileSync(filepath, "utf8").replace(
  GENERATED,
  (_, start: string, name: string, end: string) => `${start}\n\n${pieces[name]}\n\n${end}`,
);
writeFileSync(filepath, await format(page, { ...(await resolveConfig(filepath)), filepath }));
writeFileSync(join(BENCH, "../docs/performance.svg"), chart(results));
