// A kernel is a loop nest without communication. It knows neither of the targets that it is emitted for.
import type { Bounds } from "../../runtime/kernels/operand.ts";
import type { Origin } from "../diagnostics/diagnostic.ts";
import type { Assignment, Structured, Variable } from "../semantics/tree/index.ts";

/**
 * A strided view of local memory, standing for one array reference of the source. In the body it is
 * `variable`: a scalar, or an array subscripted in those dimensions that are not affine in a loop index.
 */
export interface KernelOperand {
  readonly variable: Variable;
  /** The loop indices that move it, as ascending positions in `Kernel.indices`. */
  readonly movesWith: readonly number[];
  /** By how many elements the innermost index probably moves it, if not by one. */
  readonly spacing?: number;
  /** Whether that index runs along a later dimension than the first, so probably moves it by a whole column. */
  readonly isAcross?: boolean;
  /** Whether the first subscript that the kernel computes is the array's first, so probably steps by one element. */
  readonly isColumn?: boolean;
  /** For each subscript that the kernel computes, its bounds if they are constant. */
  readonly bounds?: readonly (Bounds | undefined)[];
}

/** Assignments to operands, locals and the accumulator, under If and Do. Every expression is a scalar. */
export type KernelStatement = Structured<Assignment>;

/**
 * Iterations are independent of each other, but for the accumulator. Operands may share memory only
 * where one iteration both reads and writes the same element.
 */
export interface Kernel {
  readonly name: string;
  readonly origin: Origin;
  /** The first is the innermost. In the body each stands for its global value. */
  readonly indices: readonly Variable[];
  readonly operands: readonly KernelOperand[];
  /** Read-only, passed by value. Named constants are passed here too. */
  readonly scalars: readonly Variable[];
  /** Private to an iteration, and written before they are read. */
  readonly locals: readonly Variable[];
  /** Passed before the scalars, and returned. It is updated as `accumulator = accumulator op value`. */
  readonly accumulator?: Variable;
  /** Passed before the scalars too, and returned as a list. The accumulator may be the only one. */
  readonly carried?: readonly Variable[];
  /** Only the iterations of one row are independent. The rows must run in order. */
  readonly isSweep?: boolean;
  /** Whether it reads other elements of an array that it stores into. */
  readonly revisits?: boolean;
  /** Under a mask, an operand may lie outside its array in the iterations that do not evaluate it. */
  readonly body: readonly KernelStatement[];
}
