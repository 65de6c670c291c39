// What handwritten node programs import as "hpfc/spmd". Users' code depends on every name here, so none is ever removed.
// Members that are marked internal are left out of the declarations. Among them is the `context` of the node, a group
// or an array, through which a function reaches the node and the active group: see hpspmd/context.ts.

export type { Cartesian } from "./communication/cartesian.ts";
export type { Combine } from "./communication/collective.ts";
export type { Communicator } from "./communication/communicator.ts";
export type { TypedArray } from "./communication/data.ts";
export type { InvocationHandlers, Invocations } from "./communication/invocations.ts";
export { ANY_SOURCE, ANY_TAG } from "./communication/mailbox.ts";
export type { Request, Status } from "./communication/point-to-point.ts";
export type { Section, Window } from "./communication/window.ts";
export { type SharedCounter, type World, worldOf } from "./communication/world.ts";
export type { Complex, ElementType } from "./fortran/types.ts";
export {
  CHARACTER,
  COMPLEX4,
  COMPLEX8,
  INTEGER1,
  INTEGER2,
  INTEGER4,
  INTEGER8,
  LOGICAL1,
  LOGICAL2,
  LOGICAL4,
  LOGICAL8,
  REAL4,
  REAL8,
} from "./fortran/types.ts";
export type { Span } from "./hpspmd/arguments.ts";
export type { DistributedArray, LocalView } from "./hpspmd/arrays.ts";
export type { Schedule } from "./hpspmd/collectives/collective.ts";
export { Broadcast, broadcast, collect, Remap, remap } from "./hpspmd/collectives/copies.ts";
export { Gather, gather, reshape, Scatter, scatter } from "./hpspmd/collectives/irregular.ts";
export { Shift, shift, WriteHalo, writeHalo } from "./hpspmd/collectives/neighbours.ts";
export {
  all,
  any,
  count,
  dotProduct,
  maxloc,
  maxval,
  minloc,
  minval,
  product,
  Reduction,
  reduceAlong,
  sum,
} from "./hpspmd/collectives/reductions.ts";
export { at, on, overall, overallBlocks } from "./hpspmd/control.ts";
export type { Dimension, Group } from "./hpspmd/groups.ts";
export type { Block, Location } from "./hpspmd/locations.ts";
export type { Scalar } from "./hpspmd/mixing/scalar.ts";
export { type SpmdNode, spmd } from "./hpspmd/program.ts";
export { blockRange, collapsedRange, cyclicRange, genBlockRange, type Range, stepRange } from "./hpspmd/ranges.ts";
