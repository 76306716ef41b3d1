/** The first byte of a value in `Bundle.data`. protocol-docs/bundle-data.md has the layout. */
export const Tag = {
  undefined: 0,
  null: 1,
  false: 2,
  true: 3,
  int32: 4,
  double: 5,
  bigint: 6,
  utf8: 7,
  utf16: 8,
  bytes: 9,
  seen: 10,
  object: 11,
  array: 12,
  map: 13,
  set: 14,
  call: 15,
  kept: 16,
} as const;

/** The first byte of a record. Records follow the root value, and fill the objects in it. With a project, records also come first:
 * those before `root` are followed once in each worker, and an `awaited` one makes a value again from its declaration. */
export const Fill = {
  fields: 0,
  elements: 1,
  entries: 2,
  members: 3,
  effect: 4,
  awaited: 5,
  root: 6,
} as const;

/** A function in `Bundle.code` that a `call` value names by its index. */
export type Maker = (...operands: unknown[]) => unknown;
