// Queries in which an aggregateUdf that counts, in place of F, must give what count gives.

export const VIEWS = [
  `CREATE OR REPLACE TEMP VIEW facts AS
   SELECT id, int(id % 3) k, int(nullif(id % 5, 4)) v, string(id % 7) s FROM range(0, 60, 1, 3)`,
  "CREATE OR REPLACE TEMP VIEW names AS SELECT int(id) k FROM range(0, 5, 1, 1)",
];

export const MAIN = {
  "beside built-ins": `SELECT k, sum(v), F(v), avg(v), max(s), sort_array(collect_list(id))[2]
    FROM facts GROUP BY k`,
  "DISTINCT and FILTER": `SELECT F(DISTINCT v), F(v) FILTER (WHERE id > 40), count(DISTINCT s)
    FROM facts`,
  "no rows": "SELECT F(v), max(v) FROM facts WHERE s = 'none'",
  "a correlated subquery": "SELECT k, (SELECT F(v) FROM facts f WHERE f.k = n.k) FROM names n",
  "two totals": "SELECT F(v) FROM facts UNION ALL SELECT F(s) FROM facts",
};

export const MORE = {
  "one DISTINCT": "SELECT k, F(DISTINCT v), sum(id), F(s) FROM facts GROUP BY k",
  "a built-in's DISTINCT": "SELECT F(v), sum(DISTINCT v) FROM facts",
  "DISTINCT of a pair, filtered":
    "SELECT k, F(DISTINCT v, s) FILTER (WHERE id < 45), F(DISTINCT 1) FROM facts GROUP BY k",
  "DISTINCT over no rows": "SELECT F(v), F(DISTINCT v), count(DISTINCT s) FROM facts WHERE s = 'x'",
  "a FILTER that guards": `SELECT k, F(assert_true(v > 0) IS NULL) FILTER (WHERE v > 0),
    sum(v) FILTER (WHERE v > 2), F(v) FILTER (WHERE k = 1) FROM facts GROUP BY k`,
  "DISTINCT over no rows, below a sort": `SELECT DISTINCT k % 2, c FROM
    names, (SELECT F(DISTINCT v) c FROM facts WHERE s = 'none')`,
  "no partitions": "SELECT F(id) FROM range(0)",
  "no groups": "SELECT k, F(v) FROM facts WHERE s = 'none' GROUP BY k",
  "a subquery in WHERE":
    "SELECT k FROM names n WHERE (SELECT F(v) + 1 FROM facts f WHERE f.k = n.k) = 1",
  "a lateral subquery":
    "SELECT * FROM names n, LATERAL (SELECT F(v) c, max(v) m FROM facts f WHERE f.k = n.k)",
  "subqueries as arguments": `SELECT (SELECT F(v) FROM facts), (SELECT sum(v) FROM facts),
    F(k + (SELECT max(v) FROM facts)), sum(k + (SELECT min(v) FROM facts)) FROM names`,
  "a rollup, with HAVING":
    "SELECT k, s, F(v), grouping_id() FROM facts GROUP BY ROLLUP (k, s) HAVING F(s) > 2",
  "keys that only Spark holds equal": `SELECT string(z), F(id) FROM
    (SELECT id, array(0d, -0d, double('NaN'), null)[int(id % 4)] z FROM facts) GROUP BY z`,
  "a window beside built-ins": `SELECT id, F(v) OVER w, rank() OVER w, sum(v) OVER w FROM facts
    WINDOW w AS (PARTITION BY k ORDER BY id)`,
  "a session window": `SELECT k, string(session_window.start), F(v), max(v) FROM
    (SELECT *, timestamp_seconds(id * id) at FROM facts) GROUP BY k, session_window(at, '200 seconds')`,
  "a pivot": `SELECT * FROM (SELECT k, v, s FROM facts WHERE id < 9)
    PIVOT (F(1) n, max(s) m FOR k IN (0, 1))`,
  "a join of totals": `WITH totals AS (SELECT k, F(v) n FROM facts GROUP BY k)
    SELECT a.k, b.n FROM totals a JOIN totals b ON a.k = b.k + 1`,
};

const SPLIT = "count(DISTINCT k) a, count(DISTINCT s) b";

// F is 7 over no rows, and null over any. Spark's split of DISTINCT would take one for the other.
export const NULLS = {
  "inside other calls": `SELECT F(v), same(F(v)), F(v) IS NULL, coalesce(F(v), 1), ${SPLIT} FROM facts`,
  "in a correlated subquery": `SELECT k,
    (SELECT nvl(F(v), -1) + count(DISTINCT v) + count(DISTINCT s) FROM facts f WHERE f.k = n.k)
    FROM names n`,
};

export const MORE_NULLS = {
  "beside one DISTINCT": "SELECT F(v), same(F(v)), count(DISTINCT k) FROM facts",
  "over no rows": `SELECT F(v), same(F(v)), ${SPLIT} FROM facts WHERE s = 'none'`,
  "over no rows, beside one DISTINCT": "SELECT F(v), count(DISTINCT k) FROM facts WHERE s = 'none'",
  "over rows known to be none": `SELECT same(F(v)), ${SPLIT} FROM facts WHERE false`,
  "with keys, read from above": `SELECT f + 1, a, b FROM
    (SELECT F(v) f, ${SPLIT} FROM facts GROUP BY v ORDER BY v LIMIT 9) WHERE f IS NULL`,
  "in subqueries that Spark merges": `SELECT same((SELECT F(v) FROM facts)),
    (SELECT count(DISTINCT k) FROM facts), (SELECT count(DISTINCT s) FROM facts)`,
};

export const withFunction = (query, name) => query.replaceAll(/\bF\(/g, `${name}(`);
