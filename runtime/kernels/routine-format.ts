// Routines are the inner loops of the runtime's library, in WebAssembly. The compiler adds those that a program may
// need to its module of twins, and the library falls back on TypeScript loops, which give the same bits.
//
// Every parameter is a 32-bit integer. Addresses and steps are in bytes, and counts are at least 1. Built node
// programs hold routines, so one whose meaning changes needs a new name.

/** The types of element that there are routines for. */
export type Element = "i32" | "f32" | "f64";

export const VECTOR_BYTES = 16;

export function elementOf(type: { readonly category: string; readonly kind?: number }): Element | undefined {
  if (type.category === "real") return type.kind === 4 ? "f32" : "f64";
  return type.category === "integer" && type.kind === 4 ? "i32" : undefined;
}

export function bytesIn(element: Element): number {
  return element === "f64" ? 8 : 4;
}

/** No kernel has a name of this form. */
export function routineName(element: Element, operation: string, tile?: string): string {
  return tile ? `library.${operation}.${tile}.${element}` : `library.${operation}.${element}`;
}

/** Partial results that stay in registers: `height` vectors, or single elements, in each of `width` columns. */
export interface Tile {
  readonly name: string;
  readonly ofVectors: boolean;
  readonly height: number;
  readonly width: number;
}

export function rowsIn({ ofVectors, height }: Tile, element: Element): number {
  return ofVectors ? (height * VECTOR_BYTES) / bytesIn(element) : height;
}

/**
 * `multiply.TILE(a, b, c, down, across, terms, aTileStep, aTermStep, bColumnStep, cColumnStep)` adds A times B to
 * `down` by `across` tiles of C. `pack(a, packed, down, terms, aTermStep)` lays A out as the block tiles read it.
 */
export const PRODUCT_TILES = {
  block: { name: "block", ofVectors: true, height: 2, width: 4 },
  column: { name: "column", ofVectors: true, height: 4, width: 1 },
  row: { name: "row", ofVectors: false, height: 1, width: 4 },
  single: { name: "single", ofVectors: false, height: 1, width: 1 },
} as const satisfies Record<string, Tile>;

export type Folding = "sum" | "maxval" | "minval" | "count";

/**
 * `FOLDING.TILE(values, states, tiles, terms, lineStep, termStep)` takes the terms of each line into its state.
 * Lines lie side by side for a tile of vectors.
 */
export const FOLD_TILES = {
  adjacent: { name: "adjacent", ofVectors: true, height: 4, width: 1 },
  several: { name: "several", ofVectors: false, height: 4, width: 1 },
  single: { name: "single", ofVectors: false, height: 1, width: 1 },
} as const satisfies Record<string, Tile>;

/**
 * `SEARCH(values, terms, step, masked, mask, maskStep)` gives the number, from 0, of the first extreme term that a
 * four-byte mask selects. It gives -1 if no term beats the far end of the type's range.
 */
export type Searching = "maxloc" | "minloc";

/**
 * `compress(values, mask, packed, selected)` copies the values that a four-byte mask selects to `packed`, and `expand`
 * copies them back. `tally(mask, terms)` gives how many it selects.
 */
export type Sieving = "compress" | "expand";

/** `random(values, groups, key0, key1, low, step, high)` stores groups of this many values. `low` must not wrap. */
export const RANDOM_GROUP = 8;

/** These take the place of the loops in runtime/memory/mover.ts. */
export const CLEAR = "library.clear";

export type Word = 4 | 8;

export function copyName(word: Word): string {
  return `library.copy.${word}`;
}
