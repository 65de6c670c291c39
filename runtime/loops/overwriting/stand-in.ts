// A dense buffer that a kernel is given in place of one of its operands, and the copies between the two.
import { Operand, type Runs } from "../../kernels/operand.ts";
import { BlockCopy } from "../../schedules/block-copy.ts";
import { movesWith, type Reference } from "../references.ts";

const GRAIN = 16;
const MOST_COPIES = 32;

/** Addresses are those at which the outermost counter is 0, so a buffer may hold only some later counters. */
export class StandIn {
  readonly bytes: number;
  /** Of the last index that moves the operand. */
  readonly bytesPerCounter: number;
  private readonly counts: number[] = [];
  /** In entries, as an operand has them. */
  private readonly strides: number[] = [];
  private readonly copies = new Map<number, BlockCopy>();

  constructor(
    readonly original: Operand,
    runs: Runs,
    reference: Reference,
  ) {
    const { size, kind } = original.type;
    let bytes = size;
    this.bytesPerCounter = size;
    for (let index = 0; index < runs.length; index++) {
      if (!movesWith(reference, index)) continue;
      this.counts.push(runs[index].count);
      this.strides.push(bytes / kind);
      this.bytesPerCounter = bytes;
      bytes *= runs[index].count;
    }
    this.bytes = Math.ceil(bytes / GRAIN) * GRAIN;
  }

  at(address: number): Operand {
    const { heap, type, bounds } = this.original;
    return new Operand(heap, type, bounds, address / type.kind, this.strides);
  }

  /** The counters are those of the outermost index, and all of them unless they are given. */
  fill(address: number, from = 0, to = this.counts.at(-1) ?? 1): void {
    const { heap } = this.original;
    this.copyFor(from - to).execute(heap, this.originalAt(from), address + from * this.bytesPerCounter);
  }

  drain(address: number, from: number, to: number): void {
    const { heap } = this.original;
    this.copyFor(to - from).execute(heap, address + from * this.bytesPerCounter, this.originalAt(from));
  }

  private originalAt(counter: number): number {
    const { offset, strides, type } = this.original;
    return (counter === 0 ? offset : offset + counter * strides[strides.length - 1]) * type.kind;
  }

  /** Of so many counters out of the buffer, or into it if that is negative. */
  private copyFor(counters: number): BlockCopy {
    const { copies } = this;
    const known = copies.get(counters);
    if (known) return known;
    if (copies.size >= MOST_COPIES) copies.clear();
    const made = this.newCopy(counters);
    copies.set(counters, made);
    return made;
  }

  private newCopy(counters: number): BlockCopy {
    const { type, strides } = this.original;
    const [source, target] = counters > 0 ? [this.strides, strides] : [strides, this.strides];
    const axes = this.counts.map((count, axis) => [
      {
        from: 0,
        fromStep: source[axis] * type.kind,
        to: 0,
        toStep: target[axis] * type.kind,
        count: axis === strides.length - 1 ? Math.abs(counters) : count,
      },
    ]);
    return new BlockCopy(type, axes);
  }
}
