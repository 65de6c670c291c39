// What a module of twins and its loader agree on. Built node programs hold such modules, so a change
// that old ones would not survive needs a new name in TWIN_FORMAT.
//
// A twin is `(block, from, to, ...scalars)`. It runs the outermost counter from `from` below `to`.
// `block` is the address of these 32-bit words:
//   for each index     first, step, count
//   for each operand   its byte address, the byte stride of each axis,
//                      and lower, upper, extent for each dimension that the kernel subscripts
// A COMPLEX scalar, and a COMPLEX or LOGICAL result, is a reference to the JavaScript value.

import type { NestEntry } from "./nest-format.ts";

/** The module name of every import, and the name of the custom section that holds a TwinManifest as JSON. */
export const TWIN_FORMAT = "hpfc-twins-1";

/** The address of 16 bytes that a twin may store into, and that nothing reads. The heap never hands them out. */
export const SINK = 48;

export interface TwinManifest {
  /** The size of the largest parameter block. */
  readonly words: number;
  readonly twins: readonly TwinEntry[];
  readonly nests?: readonly NestEntry[];
}

export interface TwinEntry {
  readonly name: string;
  /** About how many iterations the first call of the twin should run. */
  readonly slice: number;
  /** How many of its first scalars it returns. */
  readonly results: number;
  /** The positions of the operands that it stores into. */
  readonly stores: readonly number[];
  /** Whether its iterations give the same in any order. */
  readonly isIndependent: boolean;
  /** Whether several rows may be run as one, since it uses the values of neither of the two innermost indices. */
  readonly joinsRows: boolean;
  /** Present if the runtime may choose that order to suit the cache. */
  readonly reordering?: Reordering;
}

export interface Reordering {
  /** Whether the body uses the value of the innermost index. */
  readonly readsIndex: boolean;
  /** Another twin, which adds a last operand to that index, and the operands that the index moves. */
  readonly withTable?: { readonly name: string; readonly movesInRow: readonly boolean[] };
}
