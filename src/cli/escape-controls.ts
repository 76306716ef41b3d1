// What a terminal obeys instead of showing: C0 and C1 controls, line separators, and the marks
// that reorder text.
const CONTROLS = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;
const SHORT_FORMS: Partial<Record<string, string>> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

/** Writes control characters as JSON does, except for those in `kept`. */
export function escapeControls(text: string, kept = ""): string {
  return text.replace(CONTROLS, (control) => {
    if (kept.includes(control)) return control;
    return SHORT_FORMS[control] ?? `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`;
  });
}
