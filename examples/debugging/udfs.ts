import { udf } from "spark-node";

export const domain = udf(function domain(email: string) {
  const [, host] = email.split("@");
  return host.toLowerCase();
}, "string");
