// One-sided access to a distributed array: any node reads or writes any section, and its owners do nothing.
import type { Descriptor } from "../dad/descriptor.ts";
import type { DataOf, ElementType } from "../fortran/types.ts";
import { indicesOf, nameOfType, type Span, wholeNumber } from "../hpspmd/arguments.ts";
import { checkArray, type DistributedArray } from "../hpspmd/arrays.ts";
import { countersBelow, type Triplet } from "../index/triplet.ts";
import { recordMessage } from "../schedules/traffic.ts";
import type { Exposure, Operation } from "../transport/transport.ts";
import type { Collective } from "./collective.ts";
import { describe, kindOf, misuse, newLike } from "./data.ts";
import { arrayOn, canBeFound, placeOf } from "./places.ts";
import { stripsByNode } from "./strips.ts";

/** For each dimension: an index, a span of them, or ":" for all. */
export type Section = readonly (number | Span | ":")[];

export class Window<Type extends ElementType> {
  private exposure: Exposure | undefined;
  private readonly opening: Collective;
  /** By node. */
  private readonly places: readonly Float64Array[];
  private readonly asSeenOn = new Map<number, Descriptor>();

  /** @internal */
  constructor(
    private readonly array: DistributedArray<Type>,
    private readonly collective: (operation: "window" | "fence" | "close") => Collective,
  ) {
    const call = collective("window");
    checkArray("the array of a window", array);
    const { type, layout, storage } = array.padded;
    if (type.category === "derived") throw call.misuse("an array of a derived type cannot have one");
    if (!canBeFound(array.padded)) throw call.misuse("this argument cannot have one: remap it into an array that can");
    call.agree("the array's type, shape or mapping", `${nameOfType(type)} ${layout.key}`);
    this.opening = call;
    this.places = call.allGather(placeOf(array.padded));
    const starts = this.places.map(([start]) => start);
    this.exposure = array.context.node.transport.remoteAccess().expose(starts, storage.end - storage.start);
    array.allocation.windows++;
    this.fence();
  }

  /** The first index varies fastest, here and in the data of `put` and `accumulate`. */
  get(section: Section, into?: DataOf<Type>): DataOf<Type> {
    return this.move("get", section, into);
  }

  put(section: Section, data: DataOf<Type>): void {
    this.move("put", section, data);
  }

  /** Adds to the elements. Any number of nodes may add to the same ones between two fences. */
  accumulate(section: Section, data: DataOf<Type>): void {
    const { category } = this.array.type;
    if (category === "logical" || category === "character") {
      throw this.misuse("accumulate", `${category} elements cannot be added`);
    }
    this.move("accumulate", section, data);
  }

  /** Collective: whatever any node did to the array before it, all see after it. */
  fence(): void {
    const exposure = this.checkOpen("fence");
    exposure.synchronize();
    this.collective("fence").barrierFor(this.opening);
    exposure.synchronize();
  }

  /** Collective, and a fence too. */
  close(): void {
    const { exposure } = this;
    if (!exposure) return;
    this.exposure = undefined;
    this.collective("close").barrierFor(this.opening);
    exposure.close();
    this.array.allocation.windows--;
  }

  private move(operation: Operation, wanted: Section, given: DataOf<Type> | undefined): DataOf<Type> {
    const exposure = this.checkOpen(operation);
    const { padded, type, context } = this.array;
    const { rank } = context.node;
    const subscripts = this.subscriptsOf(operation, wanted);
    const section = padded.section(...subscripts);
    const data = this.dataFor(operation, section, given);
    const sectionOn = (node: number): Descriptor => this.arrayOn(node).section(...subscripts);
    for (const [node, strips] of stripsByNode(section, sectionOn, operation === "get" ? rank : undefined)) {
      const bytes = type.kind * strips.reduce((entries, { count }) => entries + count, 0);
      if (node !== rank) recordMessage(context.traffic, bytes / type.size, bytes);
      exposure.move(operation, node, strips, data);
    }
    return data;
  }

  private subscriptsOf(operation: Operation, section: Section): (number | Triplet)[] {
    if (!Array.isArray(section)) throw this.misuse(operation, `a section must be a list, not ${describe(section)}`);
    this.array.checkUse(section.length);
    return this.array.shape.map((size, n) => {
      const subscript = section[n];
      if (subscript === ":") return countersBelow(size);
      if (Array.isArray(subscript)) return indicesOf(subscript as unknown as Span, size);
      return wholeNumber(`subscript ${n} of ${operation}`, subscript, 0, size - 1);
    });
  }

  private dataFor(operation: Operation, section: Descriptor<Type>, given: DataOf<Type> | undefined): DataOf<Type> {
    const { type, layout, size, data } = section;
    const length = (size * type.size) / type.kind;
    if (given === undefined && operation === "get") return newLike(data, length);
    if (kindOf(given) === kindOf(data) && given?.length === length) return given;
    const needed = `${kindOf(data)?.name}(${length})`;
    throw this.misuse(operation, `a section of shape [${layout.shape}] needs ${needed}, not ${describe(given)}`);
  }

  private arrayOn(node: number): Descriptor {
    const seen = this.asSeenOn.get(node) ?? arrayOn(this.array.padded, node, this.places[node]);
    this.asSeenOn.set(node, seen);
    return seen;
  }

  private checkOpen(operation: string): Exposure {
    if (!this.exposure) throw this.misuse(operation, "the window is closed");
    return this.exposure;
  }

  private misuse(operation: string, fault: string): Error {
    return misuse(operation, this.array.context.node.rank, fault);
  }
}
