export * from "./functions/index.js";
export * from "./driver/index.js";
