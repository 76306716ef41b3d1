import { statefulUdf, taskContext } from "spark-node";

export const SCHEMA = "k int, n bigint";

/** Running totals. With `isDoomed`, each task's first attempt is killed, its state half changed. */
export function totalsWith({ state = "total bigint, count int", isDoomed = false } = {}) {
  let calls = 0;
  return statefulUdf(
    ({ k }, rows, state) => {
      const { total, count } = state.value ?? { total: 0n, count: 0 };
      state.value = {
        total: rows.reduce((sum, { n }) => sum + n, total),
        count: count + rows.length,
      };
      const { attemptNumber } = taskContext();
      if (isDoomed && attemptNumber === 0 && ++calls === 150) process.kill(process.pid, "SIGKILL");
      return [{ k, ...state.value, attemptNumber }];
    },
    "k int, total bigint, count int, attemptNumber int",
    { state, outputMode: "update", name: "totals" },
  );
}
