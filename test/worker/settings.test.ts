import t from "tap";
import { BoundedCache } from "../../src/worker/code/bounded-cache.js";
import { useTimeZone } from "../../src/worker/time-zone.js";
import { MB, readWorkerSettings } from "../../src/worker/worker-settings.js";

const read = (env) => readWorkerSettings({ SPARK_NODE_SPARK_VERSION: "4.3.0", ...env });

t.test("the memory cap", async (t) => {
  t.equal(read({}).memoryCap, undefined);
  for (const text of ["2g", "2GB", "2048", "2048m", "2 GiB"])
    t.equal(read({ SPARK_NODE_MEMORY: text }).memoryCap.bytes, 2048 * MB, text);
  const share = { PYSPARK_EXECUTOR_MEMORY_MB: "300" };
  t.same(read(share).memoryCap, { bytes: 300 * MB, setting: "spark.executor.pyspark.memory" });
  t.equal(read({ ...share, SPARK_NODE_MEMORY: "1g" }).memoryCap.bytes, 1024 * MB);
  for (const text of ["1.5g", "-1", "64m"])
    t.throws(() => read({ SPARK_NODE_MEMORY: text }), { code: "ERR_INVALID_SETTING" }, text);
});

t.test("other settings are checked by name", async (t) => {
  t.throws(() => read({ SPARK_NODE_LOG_LEVEL: "loud" }), /spark\.node\.logLevel gives "loud"/);
  t.throws(() => read({ SPARK_NODE_INSPECT: "0.0.0.0:9229" }), /spark\.node\.inspect/);
  t.throws(() => readWorkerSettings({}), { code: "ERR_SPARK_VERSION" });
});

t.test("every form of Spark's time zone", async (t) => {
  const minutesEast = {
    UTC: 0,
    Z: 0,
    "Europe/London": 60,
    "America/St_Johns": -150,
    PST: -420,
    IST: 330,
    "+8": 480,
    "-08:00": -480,
    "+0530": 330,
    "UTC+05:45": 345,
    "GMT-3:30": -210,
    "+15:00": 900,
  };
  for (const [zone, minutes] of Object.entries(minutesEast)) {
    useTimeZone(zone);
    t.equal(0 - new Date("2020-07-01T00:00:00Z").getTimezoneOffset(), minutes, zone);
  }
  t.throws(() => useTimeZone("Mars/Olympus"), { code: "ERR_TIME_ZONE" });
});

t.test("caches are bounded by count and by weight", async (t) => {
  const cache = new BoundedCache({ entries: 2, weight: 10 });
  const held = () => ["a", "b", "c", "d"].filter((key) => cache.get(key));
  cache.add("a", 1);
  cache.add("b", 1);
  cache.get("a");
  cache.add("c", 1, 5);
  t.same(held(), ["a", "c"]);
  cache.add("d", 1, 99);
  t.same(held(), ["d"]);
});
