import { Affine } from "../dad/affine.ts";
import type { Descriptor } from "../dad/descriptor.ts";
import type { Layout } from "../dad/layout.ts";
import type { Machine } from "../dad/machine.ts";
import { RuntimeError } from "../fortran/errors.ts";
import type { Box } from "../index/box.ts";
import type { Triplet } from "../index/triplet.ts";
import type { Freedom } from "../kernels/twins.ts";
import type { Dispatch } from "../schedules/dispatch.ts";
import { type Delivery, Exchange } from "../schedules/exchange.ts";
import { Footprint, type Iterations } from "../schedules/footprint.ts";
import { type PlacedBox, placeDensely, placeInArray } from "../schedules/placement.ts";
import type { AnchoredReference } from "./anchoring.ts";
import { splitOffInterior } from "./interior.ts";
import type { Part } from "./parts.ts";
import { Circular } from "./references.ts";
import { type PlacedReference, type Tile, tilesOf } from "./tiles.ts";

export interface PlanOptions {
  /** A mask keeps the iterations that would leave an array from touching it. */
  readonly masked: boolean;
  /** Each iteration runs on one node only, even where the home has copies. A reduction needs that. */
  readonly once: boolean;
  /** Present if the iterations may run in any order. */
  readonly freedom?: Freedom;
}

/** All that a plan depends on. */
export function planKey(
  indices: readonly Triplet[],
  references: readonly AnchoredReference[],
  { once, freedom, masked }: PlanOptions,
): unknown[] {
  const key: unknown[] = [LoopPlan, once, freedom?.interleaves, masked];
  for (const { first, step, count } of indices) key.push(first, step, count);
  for (const { array, subscripts, remote, sharesWith } of references) {
    key.push(array.key, remote && sharesWith);
    for (const subscript of subscripts) {
      const affine = subscript instanceof Circular ? subscript.subscript : subscript;
      if (affine instanceof Affine) key.push("affine", affine.index, affine.scale, affine.offset);
      if (typeof subscript === "number") key.push(subscript);
      else if (!(subscript instanceof Affine)) key.push("between", subscript.lower, subscript.upper);
    }
  }
  return key;
}

/**
 * One node's share of a parallel loop: its tiles, and the exchange that must precede them. Base address k
 * is that of reference k, and the temporaries follow.
 */
export interface Plan {
  readonly tiles: readonly Tile[];
  readonly temporaryBytes: readonly number[];
  readonly exchange: Dispatch | undefined;
}

export function notHeld(position: number): never {
  throw new RuntimeError(
    `reference ${position + 1} of a parallel loop is marked local, but this node does not hold it`,
  );
}

/** The plan that serves any loop. It intersects index sets, dimension by dimension. */
export class LoopPlan implements Plan {
  readonly tiles: Tile[] = [];
  readonly temporaryBytes: number[] = [];
  readonly exchange: Exchange | undefined;
  private readonly deliveries: Delivery[] = [];

  constructor(
    private readonly machine: Machine,
    private readonly references: readonly AnchoredReference[],
    parts: readonly Part[],
    private readonly options: PlanOptions,
  ) {
    const { layout } = references[0].array;
    for (const part of parts) this.addPart(part, options.once ? layout.withoutCopies() : layout);
    this.exchange = this.deliveries.length > 0 ? new Exchange(machine, this.deliveries) : undefined;
  }

  private addPart({ loop, subscripts }: Part, homeLayout: Layout): void {
    const { references, options, machine } = this;
    const home = new Footprint(homeLayout, subscripts[0], loop);
    const footprints = references.map(({ array }, position) => new Footprint(array.layout, subscripts[position], loop));
    if (!options.masked) for (const footprint of footprints) footprint.checkBounds();
    const iterations = home.iterationsOn(machine.rank);
    const isHeld = (position: number, some: Iterations): boolean => {
      const { array, remote } = references[position];
      return !remote || placeInArray(array, footprints[position], boxOf(footprints[position], some)) !== undefined;
    };
    const pieces =
      iterations && options.freedom ? splitOffInterior(iterations, footprints, machine.rank, isHeld) : [iterations];
    for (const piece of pieces) this.addPiece(home, footprints, piece);
  }

  /** A node without iterations must still send. */
  private addPiece(home: Footprint, footprints: readonly Footprint[], iterations: Iterations | undefined): void {
    const placedReferences: PlacedReference[] = [];
    this.references.forEach(({ array, remote, sharesWith }, position) => {
      const footprint = footprints[position];
      const own = iterations && this.place(array, footprint, iterations, position);
      if (own) placedReferences.push({ array, footprint, placed: own.placed, base: own.base });
      if (!remote) return;
      this.deliveries.push({
        home,
        footprint,
        source: array,
        array: sharesWith,
        destination: own?.base ?? position,
        placed: own?.placed,
        inPlace: own?.base === position,
      });
    });
    if (!iterations) return;
    const interleaves = this.options.freedom?.interleaves === true;
    for (const tile of tilesOf(home.loop, iterations, placedReferences, interleaves)) this.tiles.push(tile);
  }

  private place(
    array: Descriptor,
    footprint: Footprint,
    iterations: Iterations,
    position: number,
  ): { placed: PlacedBox; base: number } {
    const box = boxOf(footprint, iterations);
    const inPlace = placeInArray(array, footprint, box);
    if (inPlace) return { placed: inPlace, base: position };
    if (!this.references[position].remote) notHeld(position);
    // A temporary runs in loop order, so that the kernel's innermost stride is 1.
    const rankOf = (n: number): number => footprint.axes[n].index ?? footprint.loop.length;
    const order = box.map((_, n) => n);
    // But where each element is read only once, a kernel that works in blocks transposes faster than a copy does.
    const isReadOnce = footprint.axes.filter(({ index }) => index !== undefined).length === footprint.loop.length;
    if (!(this.options.freedom && isReadOnce)) order.sort((a, b) => rankOf(a) - rankOf(b));
    const { placed, bytes } = placeDensely(box, array.type.size, order);
    return { placed: placed.map(asInArray), base: this.references.length + this.temporaryBytes.push(bytes) - 1 };
  }
}

function boxOf(footprint: Footprint, iterations: Iterations): Box {
  return footprint.axes.map((axis) => footprint.coordinatesOf(axis, iterations));
}

/** A reversed reference runs backwards in its temporary too, as its kernel expects. It then arrives in one piece. */
function asInArray(runs: PlacedBox[number]): PlacedBox[number] {
  if (runs.length !== 1 || runs[0].coordinates.step >= 0) return runs;
  const { coordinates, offset, step } = runs[0];
  return [{ coordinates, offset: offset + (coordinates.count - 1) * step, step: -step }];
}
