import type { Capture } from "./capture.js";
import { linkImports, type Linked } from "./imports/link-imports.js";
import { reviewImports } from "./imports/review-imports.js";
import { Refusal, type Place } from "./refusal.js";

/**
 * Bundles the modules that a capture imports, with those that set them up. `whyImported` is what
 * kept one of the user's modules from being copied.
 */
export function linkCapture(
  capture: Capture,
  root: Place,
  whyImported?: Refusal,
): Linked | undefined {
  const { files } = capture.imports;
  let linked: Linked | undefined;
  for (let known = 0; known < files.length;) {
    known = files.length;
    linked = linkImports(files);
    const review = reviewImports(linked, capture);
    if (Array.isArray(review)) {
      for (const missing of review) capture.imports.getterFor(missing, root);
      continue;
    }
    const place = whyImported?.place ?? (files.length === 1 ? files[0].place : root);
    const before = whyImported
      ? `${whyImported.problem}. Nor can its module be imported there: `
      : "";
    throw new Refusal(place, before + review.problem, review.remedy, { mayImport: false });
  }
  return linked;
}
