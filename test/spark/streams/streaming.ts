import { statefulUdf } from "spark-node";

export { sessions } from "../../../examples/sessions/sessions.js";

export const changed = statefulUdf(
  () => [],
  "user string, start timestamp, end timestamp, clicks int",
  {
    state: "array<timestamp>",
    outputMode: "append",
    timeout: "eventTime",
  },
);
