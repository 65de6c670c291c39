// From subscripts to this node's memory, under the usage rules.
import type { Descriptor } from "../dad/descriptor.ts";
import type { RuntimeError } from "../fortran/errors.ts";
import { countersBelow, lastOf, type Triplet } from "../index/triplet.ts";
import { refuse, wholeNumber } from "./arguments.ts";
import type { Group } from "./groups.ts";
import { Block, Location } from "./locations.ts";
import type { Range } from "./ranges.ts";
import { broken, listNodes } from "./rules.ts";
import { NO_SLOT, Shortcut } from "./shortcuts.ts";

export type LocalSubscript = Block | Location | number | ":";

export type Access = "read" | "write";

export class Addressing {
  /** Made when they are first needed, since most sections are never subscripted. */
  private shortcuts: readonly Shortcut[] | undefined;

  constructor(
    private readonly group: Group,
    private readonly ranges: readonly Range[],
    /** Its subscripts are the array's indices, and it takes in the ghost cells past the array's ends. */
    private readonly padded: Descriptor,
  ) {}

  /** The address of one element. The subscripts may be followed by something else. */
  element(subscripts: readonly unknown[], access: Access): number {
    if (this.group.context.node.checked || this.group.rank === undefined) return this.underTheRules(subscripts, access);
    this.shortcuts ??= this.ranges.map((range, n) => new Shortcut(this.padded, n, range));
    const { shortcuts } = this;
    let { address } = this.padded.storage;
    for (let n = 0; n < shortcuts.length; n++) {
      const slot = shortcuts[n].slotOf(subscripts[n]);
      if (slot === NO_SLOT) return this.underTheRules(subscripts, access);
      address += slot * shortcuts[n].stride;
    }
    return address;
  }

  private underTheRules(subscripts: readonly unknown[], access: Access): number {
    let { address } = this.padded.storage;
    for (let n = 0; n < this.ranges.length; n++) address += this.offsetOf(n, this.indexIn(n, subscripts[n]));
    this.checkHome(subscripts, access);
    return address;
  }

  /** The address of the first element, and the bytes to the next for each subscript that stands for several. */
  box(subscripts: readonly LocalSubscript[]): { address: number; steps: number[] } {
    let { address } = this.padded.storage;
    const steps: number[] = [];
    subscripts.forEach((subscript, n) => {
      if (!(subscript instanceof Block || subscript === ":")) {
        address += this.offsetOf(n, this.indexIn(n, subscript));
        return;
      }
      const indices = subscript === ":" ? this.wholeDimension(n) : this.blockIn(n, subscript);
      const { first, step, count } = indices;
      const placement = this.padded.locate(n, { first: first - this.padded.lower(n + 1), step, count });
      if (!placement) throw this.notHeld(n, `all of the indices ${first} to ${lastOf(indices)}`);
      address += placement.offset;
      steps.push(placement.step);
    });
    this.checkHome(subscripts, "read");
    return { address, steps };
  }

  /** The array's own index for a location, which may have come from another range of the same template. */
  indexAt(n: number, location: Location | Block, index: number): number {
    const { context } = this.group;
    const range = this.ranges[n];
    if (!location.scope.isOpen) throw broken(context, "scope", `subscript ${n} was bound by a body that has ended`);
    if (location.range === range) return index;
    if (location.range.template !== range.template) {
      throw broken(context, "ownRange", `subscript ${n} is a location of another range than the array's`);
    }
    const own = (location.range.cells.cellOf(index) - range.cells.firstCell) / range.cells.cellStep + 0;
    if (Number.isInteger(own)) return own;
    throw broken(context, "ownRange", `subscript ${n} falls between the elements of the array's subrange`);
  }

  private indexIn(n: number, subscript: unknown): number {
    if (subscript instanceof Location) return this.reach(n, subscript, subscript.index);
    if (typeof subscript !== "number") refuse(`subscript ${n}`, "a location or a whole number", subscript);
    const { context } = this.group;
    if (this.ranges[n].dimension && context.node.checked) {
      throw broken(context, "boundLocations", `subscript ${n} is the number ${subscript}; bind it with at or overall`);
    }
    const { lower, upper } = this.padded.layout.ranges[n];
    if (Number.isInteger(subscript) && subscript >= lower && subscript <= upper) return subscript;
    return wholeNumber(`subscript ${n}`, subscript, lower, upper);
  }

  private blockIn(n: number, block: Block): Triplet {
    const first = this.reach(n, block, block.first);
    if (block.count === 1) return { first, step: 1, count: 1 };
    this.reach(n, block, lastOf(block));
    return { first, step: this.indexAt(n, block, block.first + block.step) - first, count: block.count };
  }

  private wholeDimension(n: number): Triplet {
    const { size, dimension } = this.ranges[n];
    if (!dimension) return countersBelow(size);
    throw broken(this.group.context, "boundLocations", `subscript ${n} is ":"; bind it with overallBlocks`);
  }

  /** `indexAt`, for an index that must have a place in the array or its ghost cells. */
  private reach(n: number, location: Location | Block, given: number): number {
    const { context } = this.group;
    const { size, dimension, ghosts } = this.ranges[n];
    const index = this.indexAt(n, location, given);
    const { lower, upper } = this.padded.layout.ranges[n];
    if (index < lower || index > upper || (location.shift === 0 && (index < 0 || index >= size))) {
      throw broken(context, "ownRange", `subscript ${n} is at index ${index}, outside 0 to ${size - 1}`);
    }
    if (location.shift !== 0 && dimension && context.node.checked) {
      const shift = (location.shift * location.range.cells.cellStep) / this.ranges[n].cells.cellStep;
      if (shift < -ghosts[0] || shift > ghosts[1]) {
        throw broken(context, "ownRange", `subscript ${n} is shifted by ${shift}, past ghost cells of [${ghosts}]`);
      }
    }
    return index;
  }

  private offsetOf(n: number, index: number): number {
    const { layout, storage } = this.padded;
    const packing = storage.packings[n];
    if (!packing) return (index - layout.ranges[n].lower) * storage.strides[n];
    const cell = layout.ranges[n].cellOf(index);
    if (!packing.isRun({ first: cell, step: 1, count: 1 })) throw this.notHeld(n, `index ${index}`);
    return packing.slotOf(cell) * storage.strides[n];
  }

  private notHeld(n: number, what: string): RuntimeError {
    return broken(this.group.context, "access", `it does not hold ${what} of dimension ${n}`);
  }

  /** An element's home is the nodes that have a copy of it. That of a ghost cell is the home of its neighbour. */
  private checkHome(subscripts: readonly unknown[], access: Access): void {
    const { context, rank, nodes } = this.group;
    if (rank === undefined) throw broken(context, "access", `the array lies on ${listNodes(nodes)}`);
    if (!context.node.checked) return;
    const { active } = context;
    const home = this.homeOf(subscripts);
    const where = (): string =>
      `the element is on ${listNodes(home)}, but the active group is ${listNodes(active.nodes)}`;
    if (!active.nodes.every((node) => home.includes(node))) throw broken(context, "access", where());
    if (access === "write" && home.length > active.size) throw broken(context, "coherence", where());
  }

  private homeOf(subscripts: readonly unknown[]): number[] {
    const indices = this.ranges.map(({ cells }, n) => {
      const subscript = subscripts[n];
      if (!(subscript instanceof Location || subscript instanceof Block)) return 0;
      const bound = (subscript instanceof Block ? subscript.first : subscript.index) - subscript.shift;
      return (subscript.range.cells.cellOf(bound) - cells.firstCell) / cells.cellStep;
    });
    return this.padded.layout.section(indices).group.nodes;
  }
}
