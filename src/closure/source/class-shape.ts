import type { AnyNode } from "acorn";
import type { ParsedScript } from "../../modules/syntax/parsed-script.js";
import type { Edit } from "../../modules/syntax/syntax.js";
import { keyOf, type ClassNode } from "../../modules/syntax/syntax.js";

/**
 * How to declare a class again without running any of its code. The superclass and the computed
 * keys come from the live class as operands; its static members are copied, not initialised.
 */
export interface ClassShape {
  readonly edits: Edit[];
  /** If so, the superclass is the first operand. */
  readonly isDerived: boolean;
  /** The methods whose keys are the other operands. */
  readonly computedMethods: AnyNode[];
  readonly staticPrivateFields: string[];
  readonly hasPrivateInstanceState: boolean;
  /** A field whose key cannot be learnt from the live class. */
  readonly computedField: AnyNode | undefined;
}

export const OPERANDS = "__sparkNodeOperands";
export const PRIVATE_SETTERS = "__sparkNodePrivateSetters";

export function classShape(parsed: ParsedScript, node: ClassNode): ClassShape {
  const edits: Edit[] = [];
  const computedMethods: AnyNode[] = [];
  const staticPrivateFields: string[] = [];
  let hasPrivateInstanceState = false;
  let computedField: AnyNode | undefined;
  let operands = 0;
  const replace = ({ start, end }: AnyNode, text: string): number =>
    edits.push({ start, end, text });

  const superClass = node.superClass?.type === "Literal" ? undefined : node.superClass;
  if (superClass) replace(superClass, ` ${OPERANDS}[${operands++}]`);

  for (const member of node.body.body) {
    if (member.type === "StaticBlock") {
      replace(member, ";");
      continue;
    }
    const privateName = member.key.type === "PrivateIdentifier" ? `#${member.key.name}` : undefined;
    if (privateName && !member.static) hasPrivateInstanceState = true;
    if (member.type === "PropertyDefinition" && member.static) {
      const setter = `${PRIVATE_SETTERS}.push((value) => { this.${privateName} = value; });`;
      replace(member, privateName ? `;static ${privateName}; static { ${setter} }` : ";");
      if (privateName) staticPrivateFields.push(privateName);
    } else if (member.computed && keyOf(member) === undefined) {
      if (member.type === "MethodDefinition") {
        replace(member.key, `${OPERANDS}[${operands++}]`);
        computedMethods.push(member);
      } else if (!/^Symbol\.\w+$/.test(parsed.textOf(member.key))) {
        computedField = member;
      }
    }
  }
  return {
    edits,
    isDerived: superClass != null,
    computedMethods,
    staticPrivateFields,
    hasPrivateInstanceState,
    computedField,
  };
}
