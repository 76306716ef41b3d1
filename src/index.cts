// The entry for require(). Node loads the ES modules for it, so both kinds of caller share one copy.
// jest hands this file a require of its own, which cannot.
require = process.getBuiltinModule("node:module").createRequire(__filename);
// eslint-disable-next-line @typescript-eslint/no-require-imports
import sparkNode = require("./index.js");

export = sparkNode;
