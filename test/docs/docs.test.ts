import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import t from "tap";
import { WIRE_LIMITS } from "../../src/protocol/limits.js";
import { SETTING_VARIABLES } from "../../src/protocol/settings.js";
import { ROOT } from "../support/run.js";

const read = (path) => readFileSync(join(ROOT, path), "utf8");
const filesIn = (folder) =>
  readdirSync(join(ROOT, folder), { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && !entry.parentPath.includes("__pycache__"))
    .map((entry) => join(entry.parentPath, entry.name).slice(ROOT.length));
const pages = ["README.md", ...filesIn("docs"), ...filesIn("protocol-docs")].filter((path) =>
  path.endsWith(".md"),
);

t.test("each code example is part of a file that a test runs", async (t) => {
  const tests = [...filesIn("test").filter((path) => path.endsWith(".ts")), "package.json"]
    .map(read)
    .join("\n");
  const block =
    /(?:<!-- (\S+) -->\n+)?```(?:ts|js|python|java|scala|sql|yaml|dockerfile)\n([^]*?)```/g;
  const unindented = (text) => text.replace(/^ +/gm, "");
  for (const page of pages) {
    for (const [, file, code] of read(page).matchAll(block)) {
      if (!t.ok(file, `${page} names the file of: ${code.split("\n")[0]}`)) continue;
      t.ok(unindented(read(file)).includes(unindented(code)), `${page} matches ${file}`);
      t.ok(tests.includes(file.split("/").slice(0, 2).join("/")), `a test uses ${file}`);
    }
  }
});

t.test("links lead somewhere", async (t) => {
  const anchor = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w\- ]/g, "")
      .replaceAll(" ", "-");
  for (const page of pages) {
    for (const [link, path, fragment] of read(page).matchAll(
      /\]\((?!https?:)([^)#\s]*)(?:#([^)]*))?\)/g,
    )) {
      const target = path ? join(dirname(page), path) : page;
      if (!t.ok(existsSync(join(ROOT, target)), `${page}: ${link}`) || !fragment) continue;
      const headings = [...read(target).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
        anchor(heading),
      );
      t.ok(headings.includes(fragment), `${page}: ${link}`);
    }
  }
  const traps = [...read("docs/spark-traps.md").matchAll(/^#+ (.*)/gm)].map(([, it]) => anchor(it));
  const source = filesIn("src").map(read).join("\n");
  for (const [call, heading] of source.matchAll(/seeTrap\("(.*?)"\)/g))
    t.ok(traps.includes(heading), call);
  for (const page of pages.filter((path) => path.startsWith("docs/")))
    t.match(read("README.md"), `(${page})`);
});

t.test("the list of errors is the source's", async (t) => {
  const sorted = (codes) => [...new Set(codes)].sort();
  const source = [...filesIn("src"), ...filesIn("bin")].map(read).join("\n");
  // Node's own codes appear in the source only where they are compared with.
  const raised = source.match(/(?<!(?:[=!]== |case |hasCode\([^)]*)")\bERR_[A-Z_]*[A-Z]\b/g);
  t.same(sorted(read("docs/errors.md").match(/(?<=^\| `)ERR_[A-Z_]+/gm)), sorted(raised));
});

t.test("every wire limit and setting is documented", async (t) => {
  for (const what of Object.keys(WIRE_LIMITS))
    t.match(read("docs/limits.md").toLowerCase(), what.toLowerCase());
  for (const key of Object.keys(SETTING_VARIABLES)) t.match(read("docs/deployment.md"), key);
});
