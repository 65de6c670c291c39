// What the twin of a sequential loop nest and its caller agree on. It extends twin-format.ts.
//
// Such a twin is `(block, ...scalars)`, and returns the scalars that it has changed. `block` is the address of
// these 32-bit words:
//   the number of the statement that has failed, counted from 1
//   for each array     a record, which the caller writes
//   further records    for the arrays that the twin declares itself

/** The positions of the words of a record. Element (0, 0...) would lie `origin` bytes from `start`. */
export const RECORD = { start: 0, size: 1, origin: 2, dimensions: 3 } as const;

/** The words for each dimension, which follow those. The stride is in bytes. */
export const DIMENSION = { lower: 0, extent: 1, stride: 2, words: 3 } as const;

/** The extent that stands for an assumed size. */
export const UNBOUNDED = 2 ** 30;

export interface NestEntry {
  readonly name: string;
  /** The size of its block. */
  readonly words: number;
  /** Whether it takes storage from the heap. */
  readonly allocates: boolean;
  /** The positions of the mapped arrays. Their records go on with the bounds of what this node holds. */
  readonly mapped: readonly number[];
  /** It reads any element of them, so it can run only where a node has them whole. */
  readonly alone: boolean;
  /** It takes each element of them to be on just one node. */
  readonly forwards: boolean;
  /** Of the statements that can fail. */
  readonly places: readonly { readonly name: string; readonly line: number; readonly column: number }[];
}
