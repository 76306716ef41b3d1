import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import t from "tap";
import { ROOT } from "../support/run.js";

const files = ["closure", "modules", "archive"]
  .flatMap((name) =>
    readdirSync(join(ROOT, "src", name), { recursive: true }).map((it) =>
      join(ROOT, "src", name, it),
    ),
  )
  .filter((file) => file.endsWith(".ts"));
const importsOf = (file) =>
  Array.from(readFileSync(file, "utf8").matchAll(/from "(\.[^"]*)\.js"/g), ([, path]) =>
    join(dirname(file), `${path}.ts`),
  );

const left = new Map(files.map((file) => [file, importsOf(file)]));
for (let size = Infinity; left.size < size;) {
  size = left.size;
  for (const [file, imports] of left) if (!imports.some((it) => left.has(it))) left.delete(file);
}
t.ok(files.length > 0);
t.strictSame([...left.keys()], [], "no file imports itself by way of others, even for a type");
