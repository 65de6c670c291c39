// A checked build names what it touches as the source would, with numbers for the subscripts: `p(3,1:9:2)%s(2:4)`.
import { type Triplet, triplet } from "../index/triplet.ts";

/** The variable, its own subscripts, and what follows them. */
export function partsOf(name: string): { variable: string; subscripts: number[]; rest: string } {
  const [, variable, list, rest] = /^([^(%]*)(?:\(([^):]*)\))?(.*)$/.exec(name) as RegExpExecArray;
  return { variable, subscripts: list?.split(",").map(Number) ?? [], rest };
}

/** An element, and before it each thing that it is a component or a character of. */
export function enclosing(element: string): string[] {
  return [...Array.from(element.matchAll(/%|\(\d+:/g), ({ index }) => element.slice(0, index)), element];
}

/** A name that may have triplets. Positions count from 0, in array element order. */
export class Section {
  /** The text around the triplets. */
  private readonly pieces: readonly string[];
  private readonly axes: readonly Triplet[];

  constructor(name: string) {
    const triplets = /-?\d+:-?\d+:-?\d+/g;
    this.pieces = name.split(triplets);
    this.axes = (name.match(triplets) ?? []).map((text) => {
      const [first, last, step] = text.split(":").map(Number);
      return triplet(first, last, step);
    });
  }

  get size(): number {
    return this.axes.reduce((size, { count }) => size * count, 1);
  }

  /** The last dimension has no end, since an array may be of assumed size. */
  elementAt(position: number): string {
    let [name, rest] = [this.pieces[0], position];
    this.axes.forEach(({ first, step, count }, n) => {
      name += first + step * (n === this.axes.length - 1 ? rest : rest % count) + this.pieces[n + 1];
      rest = Math.floor(rest / count);
    });
    return name;
  }

  positionOf(subscripts: readonly number[]): number {
    return this.axes.reduceRight((rest, { first, step, count }, n) => rest * count + (subscripts[n] - first) / step, 0);
  }
}

/** Each element of a section, and each character of a substring. */
export function elementsOf(name: string): string[] {
  if (!name.includes(":")) return [name];
  const section = new Section(name.replace(/\((-?\d+):(-?\d+)\)$/, "[$1:$2:1]"));
  return Array.from({ length: section.size }, (_, k) => section.elementAt(k).replace(/\[(-?\d+)\]$/, "($1:$1)"));
}
