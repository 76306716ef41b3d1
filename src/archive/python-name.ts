const IDENTIFIER = /^[\p{XID_Start}_]\p{XID_Continue}*$/u;
const KEYWORDS = new Set(
  `False None True and as assert async await break class continue def del elif else except finally
  for from global if import in is lambda nonlocal not or pass raise return try while with
  yield`.split(/\s+/),
);

/** Why Python code could not spell `name`, if it could not. */
export function pythonNameProblem(name: string): string | undefined {
  if (KEYWORDS.has(name)) return "is a Python keyword";
  // Python reads every identifier in its NFKC form.
  const isIdentifier = IDENTIFIER.test(name) && name === name.normalize("NFKC");
  return isIdentifier ? undefined : "is not a Python identifier";
}
