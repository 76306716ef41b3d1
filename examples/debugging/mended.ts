import { udf } from "spark-node";

export const domain = udf((email: string) => email.split("@").at(1)?.toLowerCase(), "string");
