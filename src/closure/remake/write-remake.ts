import { randomUUID } from "node:crypto";
import { remember } from "../../remember.js";
import { member, Recipe, RUNTIME } from "../../graph/recipe.js";
import type { Script } from "../inspect/scripts.js";
import { isObject } from "../../graph/own-value.js";
import { bindVariables, capturedVariables } from "../plan/bind-variables.js";
import { tagOf } from "../../graph/hidden-state.js";
import type { Walk } from "../plan/walk.js";
import { plainLeaves } from "./plain-leaves.js";
import type { Remake } from "./remake.js";

/** The name, in a bundle's code, of whether other bundles may share what its declarations make. */
export const MAY_SHARE = "__sparkNodeMayShare";

const ids = new WeakMap<object, string>();

/** Writes what a declaration names, and then the order to run it. */
export function writeRemake(walk: Walk, remake: Remake): void {
  const { declaration, binding, value, label, scopes } = remake;
  const { parsed, declared, environmentNames, readsArguments } = declaration;
  const place = { ...remake.place, value: remake };
  if (parsed.script.file !== undefined)
    walk.imports.origins.addScript(parsed.script as Script, binding.scopes);
  const variables = capturedVariables(place, declaration.variables, scopes);
  const made = new Recipe(declaration.maker(variables));
  const declare = member(made, 0);
  walk.graph.run(new Recipe("() => {}", declare), place);
  bindVariables(walk, place, declaration, {
    variables,
    made,
    scopes: binding.scopes,
    scopesFor: (it) => remake.scopesFor(it),
  });

  const only = <T>(own: T): (T | undefined)[] =>
    declared.map((it) => (it === binding.variable ? own : undefined));
  const order = {
    label,
    // A value that the driver no longer has is shared only as part of one that it has.
    id: isObject(value) ? remember(ids, value, randomUUID) : undefined,
    leaves: only(plainLeaves(value)).map((it) => it ?? []),
    defaults: only(intlDefaults(value)),
  };
  const env = Object.fromEntries(environmentNames.map((name) => [name, process.env[name]]));
  const driver = { env, argv: readsArguments ? [...process.argv] : [] };
  walk.graph.run(new Recipe("() => {}", order, driver), place);
  walk.fill();
  walk.cells.joinShared(walk.graph);

  const maker = `(order, declare, driver) => ${RUNTIME}.remake({ ...order, id: ${MAY_SHARE} ? order.id : undefined }, (steady) => declare({ ...driver, steady }))`;
  const result = new Recipe(maker, order, declare, driver);
  walk.graph.await(result, place);
  walk.remade.made(remake, result);
}

/** What an `Intl` object takes from its machine when it is not told. */
function intlDefaults(value: unknown): Record<string, string | undefined> | undefined {
  if (!tagOf(value)?.startsWith("Intl.") || !("resolvedOptions" in (value as object)))
    return undefined;
  const { locale, timeZone } = (value as Intl.DateTimeFormat).resolvedOptions();
  return { locale, timeZone };
}
