/** The error that `work` throws or rejects with. It is an error for `work` to succeed. */
export async function rejection(work) {
  try {
    await (typeof work === "function" ? work() : work);
  } catch (error) {
    return error;
  }
  throw new Error("Expected a failure, and there was none.");
}
