import type { Variable } from "eslint-scope";
import type { Scope } from "../graph/inspect-function.js";
import type { ParsedScript } from "../modules/syntax/parsed-script.js";

/** A variable, as one closure or declaration sees it. */
export interface Binding {
  readonly parsed: ParsedScript;
  readonly variable: Variable;
  /** From the scope that holds it outwards. */
  readonly scopes: readonly Scope[];
  /** Whether V8 has let go of its value, as it does once no function can name it. */
  readonly isHidden?: boolean;
}

declare module "../graph/refusal.js" {
  interface Label {
    /** Set if the step is through a variable. */
    readonly binding?: Binding;
  }
}
