// The array references of a parallel loop, each marked with the class that the compiler found for it.
import { Affine } from "../dad/affine.ts";
import type { Descriptor } from "../dad/descriptor.ts";
import type { ElementType } from "../fortran/types.ts";
import type { Operand } from "../kernels/operand.ts";
import type { LoopSubscript, Window } from "../schedules/footprint.ts";

/** A subscript that wraps around between two bounds, as in CSHIFT. */
export class Circular {
  constructor(
    readonly subscript: Affine,
    readonly lower: number,
    readonly upper: number,
  ) {}
}

export function circular(subscript: Affine, lower: number, upper: number): Circular {
  return new Circular(subscript, lower, upper);
}

/** The kernel computes this subscript itself, somewhere between two bounds. */
export function between(lower: number, upper: number): Window {
  return { lower, upper };
}

/** The kernel computes this subscript itself, anywhere in the dimension. */
export const ANY: Window = between(Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY);

export interface Reference<Type extends ElementType = ElementType, Subscript = LoopSubscript | Circular> {
  readonly array: Descriptor<Type>;
  readonly subscripts: readonly Subscript[];
  /** Whether some of its elements may have to come from other nodes. */
  readonly remote: boolean;
}

export function movesWith({ subscripts }: Pick<Reference, "subscripts">, index: number): boolean {
  for (let n = 0; n < subscripts.length; n++) {
    const written = subscripts[n];
    const subscript = written instanceof Circular ? written.subscript : written;
    if (subscript instanceof Affine && subscript.index === index) return true;
  }
  return false;
}

export type OperandsOf<References> = {
  readonly [Position in keyof References]: References[Position] extends Reference<infer Type> ? Operand<Type> : never;
};

type MakeReference = <Type extends ElementType>(
  array: Descriptor<Type>,
  ...subscripts: (LoopSubscript | Circular)[]
) => Reference<Type>;

/** The first reference of a loop. Each iteration runs on the nodes that own its element. */
export const home: MakeReference = (array, ...subscripts) => ({ array, subscripts, remote: false });

/** Lies with the home in every iteration, so no schedule is built for it. */
export const local: MakeReference = home;

/** Read in place once a halo update has filled the ghost cells, or from a shifted temporary if they are too few. */
export const shift: MakeReference = (array, ...subscripts) => ({ array, subscripts, remote: true });

/** Read from a temporary that is aligned with the home. A node that turns out to hold it all reads in place. */
export const remap: MakeReference = shift;
