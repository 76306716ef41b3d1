// Popular packages, each used as its README shows: what stands at the top of a file, and the body
// of an async function that gives something JSON can hold.
export const POPULAR = {
  ajv: [
    'import Ajv from "ajv"; const validate = new Ajv().compile({ type: "string", maxLength: 2 });',
    '[validate("ab"), validate("abc")]',
  ],
  axios: [
    'import axios from "axios"; const api = axios.create({ baseURL: process.env.MOCK_URL, proxy: false });',
    '(await api.get("/ping")).data.path',
  ],
  bcryptjs: [
    'import bcrypt from "bcryptjs";',
    'await bcrypt.hash("secret", "$2b$04$abcdefghijklmnopqrstuu")',
  ],
  "better-sqlite3": [
    'import Database from "better-sqlite3"; const db = new Database(":memory:"); const sum = db.prepare("SELECT ? + 1 AS n");',
    "sum.get(1)",
  ],
  cheerio: [
    'import * as cheerio from "cheerio";',
    'cheerio.load("<h2 class=title>Hello</h2>")("h2.title").text()',
  ],
  compromise: [
    'import nlp from "compromise"; import "./plugins.js";',
    'nlp("kermit was here").people().out("array")',
  ],
  "date-fns": [
    'import { formatDistance, subDays } from "date-fns"; import { de } from "date-fns/locale";',
    "formatDistance(subDays(0, 3), 0, { locale: de })",
  ],
  dayjs: [
    'import dayjs from "dayjs"; import "dayjs/locale/fr.js";',
    'dayjs.utc(0).locale("fr").format("MMMM YYYY")',
  ],
  "decimal.js": [
    'import Decimal from "decimal.js"; const rate = new Decimal("0.1");',
    "rate.plus(0.2).toString()",
  ],
  "fast-xml-parser": [
    'import { XMLParser } from "fast-xml-parser"; const parser = new XMLParser({ ignoreAttributes: false });',
    `parser.parse('<a id="1"><b>2</b></a>')`,
  ],
  "fuse.js": [
    'import Fuse from "fuse.js"; const books = [{ title: "Old Man" }, { title: "The Lock" }]; const fuse = new Fuse(books, { keys: ["title"] });',
    'fuse.search("lok")[0].item',
  ],
  handlebars: [
    'import Handlebars from "handlebars"; const template = Handlebars.compile("Hello {{name}}");',
    'template({ name: "<b>" })',
  ],
  joi: [
    'import Joi from "joi"; const user = Joi.object({ year: Joi.number().min(1900) });',
    "user.validate({ year: 1 }).error.message",
  ],
  "js-yaml": ['import * as yaml from "js-yaml";', 'yaml.load("a: [1, 2]")'],
  jsdom: [
    'import { JSDOM } from "jsdom";',
    'new JSDOM("<p>Hello world</p>").window.document.querySelector("p").textContent',
  ],
  jsonata: [
    'import jsonata from "jsonata"; const expression = jsonata("$sum(example.value)");',
    "await expression.evaluate({ example: [{ value: 4 }, { value: 7 }] })",
  ],
  "libphonenumber-js": [
    'import parsePhoneNumber from "libphonenumber-js";',
    'parsePhoneNumber("8 (800) 555-35-35", "RU").formatInternational()',
  ],
  lodash: [
    'import _ from "lodash"; const shout = _.memoize((text) => _.upperCase(text));',
    'shout("fooBar")',
  ],
  luxon: [
    'import { DateTime } from "luxon"; const start = DateTime.fromISO("2024-03-01T10:00", { zone: "Europe/Berlin" });',
    "start.plus({ months: 1 }).toISO()",
  ],
  marked: ['import { marked } from "marked";', 'marked.parse("# Marked in **Node**")'],
  mathjs: ['import { evaluate } from "mathjs";', 'evaluate("12.7 cm to inch").toString()'],
  moment: [
    'import moment from "moment";',
    'moment.utc("01.03.2024", "L", "de").format("YYYY-MM-DD")',
  ],
  openai: [
    'import OpenAI from "openai"; const key = process.env.KEY; const client = new OpenAI({ apiKey: key, baseURL: process.env.MOCK_URL });',
    '(await client.chat.completions.create({ model: "m", messages: [] })).authorization',
  ],
  papaparse: ['import Papa from "papaparse";', 'Papa.parse("a,b\\n1,2", { header: true }).data'],
  pino: [
    'import pino from "pino"; const logger = pino({ name: "job" }); logger.debug("starting");',
    '(logger.debug("row"), [logger.level, logger.bindings().name])',
  ],
  protobufjs: [
    'import protobuf from "protobufjs"; const Event = protobuf.loadSync("event.proto").lookupType("Event");',
    'Event.encode({ id: 300 }).finish().toString("hex")',
  ],
  semver: ['import semver from "semver";', 'semver.satisfies("1.2.3", "1.x || >=2.5.0")'],
  sharp: [
    'import sharp from "sharp";',
    '(await sharp({ create: { width: 8, height: 8, channels: 3, background: "red" } }).resize(2).raw().toBuffer()).toString("hex")',
  ],
  tiktoken: [
    'import { get_encoding } from "tiktoken"; const encoding = get_encoding("gpt2");',
    '[...encoding.encode("hello world")]',
  ],
  "ua-parser-js": [
    'import UAParser from "ua-parser-js";',
    'new UAParser("Mozilla/5.0 (X11; Linux) Firefox/115.0").getBrowser()',
  ],
  uuid: ['import { v5 } from "uuid";', 'v5("https://www.w3.org/", v5.URL)'],
  validator: ['import validator from "validator";', 'validator.isEmail("foo@bar.com")'],
  zod: [
    'import * as z from "zod"; const Player = z.object({ xp: z.number() });',
    'Player.safeParse({ xp: "1" }).error.issues[0].code',
  ],
};

const names = Object.keys(POPULAR);
const heads = Object.values(POPULAR)
  .map(([head]) => head)
  .join("\n");
const bodies = Object.entries(POPULAR)
  .map(([name, [, body]]) => `"${name}": async () => ${body},`)
  .join("\n");

export const POPULAR_FILES = {
  "event.proto": 'syntax = "proto3"; message Event { int32 id = 1; }',
  "plugins.ts": `import nlp from "compromise"; import dayjs from "dayjs"; import utc from "dayjs/plugin/utc.js";
    nlp.plugin({ words: { kermit: "FirstName" } });
    dayjs.extend(utc);`,

  // A function for each package, so that each takes its own along.
  "job.ts": `import { SparkSession, udf } from "spark-node";
    import { existsSync } from "node:fs";
    ${heads}
    const calls = { ${bodies} };
    const local = {};
    const columns = [];
    const spark = await SparkSession.builder().getOrCreate();
    for (const [name, call] of Object.entries(calls)) {
      columns.push(udf(async () => JSON.stringify(await call()), "string", { name })().as(name.replace(".", "")));
    }
    for (const [name, call] of Object.entries(calls)) local[name] = await call();
    const paths = process.argv.slice(2);
    const prices = await spark.broadcast([new Decimal("1.5")]);
    const rows = await spark.range(0, 2, 1, 2).select(
      udf(() => paths.some((path) => existsSync(path)), "boolean")().as("seesProject"),
      udf(() => prices.value[0] instanceof Decimal && prices.value[0].times(2).toString(), "string")().as("broadcast"),
      ...columns,
    ).collect();
    console.log("REPORT", JSON.stringify({ local, rows }));
    await spark.stop();`,

  // A built module reads the executor's environment, which is given the same values.
  "udfs.ts": `import { udf } from "spark-node";
    ${heads}
    const calls = await Promise.resolve({ ${bodies} });
    export const callAll = udf(async () => {
      const results = {};
      for (const name of ${JSON.stringify(names)}) results[name] = await calls[name]();
      return JSON.stringify(results);
    }, "string");`,

  "job.py": `from pyspark.sql import SparkSession
import udfs
print("REPORT", SparkSession.builder.getOrCreate().range(1).select(udfs.callAll()).first()[0])`,
};
