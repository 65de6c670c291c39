/** The optimisations that can be turned off, and what each does. None changes a result. */
export const PASSES = {
  inline: "compute reductions along a dimension, small products, searches and simple masks where they are used",
  unroll: "write out short inner loops, so that a window's terms become shifts and a small private array scalars",
  reshape: "part, interchange or guard DO loops, so that more of them can be partitioned",
  nests: "compile sequential loops, and the procedures that they call, to WebAssembly",
  borrow:
    "give each node whole copies of small arrays, for a long serial loop or a gather whose subscripts keep changing",
  contract: "let a statement that reads what it overwrites keep only a few columns aside, and not a whole temporary",
  fuse: "run neighbouring parallel loops, and successive time steps, a strip at a time in one pass over memory",
  hoist: "describe a parallel loop once, ahead of the time steps that run it",
  direct: "find a loop's local bounds, and a broadcast along the grid, in closed form and without a general schedule",
  simd: "run four iterations at a time in WebAssembly",
  reorder:
    "take independent iterations in the order that suits the cache, join short rows, and copy only a loop's remote border",
} as const;

export type Pass = keyof typeof PASSES;

export interface OptimizeOptions {
  readonly without?: readonly Pass[];
  /** A scrambled program fuses even its shortest loops, to test that too. */
  readonly scramble?: number;
}

export function runs(pass: Pass, { without }: OptimizeOptions): boolean {
  return !without?.includes(pass);
}
