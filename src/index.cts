// The entry for require(). Node loads the ES modules for it, so both kinds of caller share one copy.
// eslint-disable-next-line @typescript-eslint/no-require-imports
import sparkNode = require("./index.js");

export = sparkNode;
