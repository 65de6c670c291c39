// The schedules that one irregular reference has needed, and the choice of whether one of them still holds.
import { Descriptor } from "../../dad/descriptor.ts";
import { lineageKey } from "../../dad/storage.ts";
import { INTEGER4 } from "../../fortran/types.ts";
import type { Heap } from "../../memory/heap.ts";
import { allReduceValue } from "../../schedules/reduction.ts";
import type { Site } from "../../site.ts";
import { arrayAt } from "../../variables/arrays.ts";

/** Stands for an index array whose every change the program counts. */
export class Version {
  constructor(
    readonly count: number,
    readonly array: Descriptor,
  ) {}
}

/** What a list of elements depends on. A Descriptor is compared by its contents, and anything else by value. */
export type Input = unknown;

/** Enough for the stages of an FFT. It must fit the bits of a vote. */
const CAPACITY = 24;
/** Of the schedules that differ only in the contents of their index arrays, so many are kept. */
const VARIANTS = 2;

/** The elements that this node's iterations touch, in their order, and the schedule made from them. */
export abstract class Inspection {
  needsInspection = true;
  /** The subscripts of one element after another. */
  protected wanted!: Descriptor<INTEGER4>;
  private copies: Int32Array[] = [];

  constructor(
    protected readonly site: Site,
    protected readonly array: Descriptor,
    protected readonly home: Descriptor | undefined,
    private readonly inputs: readonly Input[],
  ) {}

  /** Room for the inspector to write so many subscripts. */
  requests(count: number): Descriptor<INTEGER4> {
    const { machine } = this.site;
    this.wanted = arrayAt(machine, INTEGER4, [[1, count]], (bytes) => machine.heap.allocate(bytes));
    return this.wanted;
  }

  /** Collective. */
  build(): void {
    const { heap } = this.site.machine;
    const { start, end } = this.wanted.storage;
    this.plan(heap.i32.subarray(start / 4, end / 4));
    this.copies = comparedIn(this.inputs).map((array) => wordsOf(heap, array).slice());
    this.needsInspection = false;
  }

  /** Whether this node's part of the index arrays is as it was. */
  hasContentsOf(inputs: readonly Input[]): boolean {
    const { heap } = this.site.machine;
    return comparedIn(inputs).every((array, n) => sameWords(wordsOf(heap, array), this.copies[n]));
  }

  /** It takes over the list's storage. */
  protected abstract plan(subscripts: Int32Array): void;

  abstract free(): void;

  /** In array element order, of the element whose subscripts start at some place. */
  protected positionOf(subscripts: Int32Array, start: number): number {
    const { layout } = this.array;
    let position = 0;
    for (let n = layout.ranges.length - 1; n >= 0; n--) {
      const subscript = subscripts[start + n];
      const { lower, upper, extent } = layout.ranges[n];
      if (subscript < lower || subscript > upper) layout.check(n, subscript);
      position = position * extent + subscript - lower;
    }
    return position;
  }
}

interface Entry {
  readonly key: readonly unknown[];
  readonly versions: string;
  readonly inspection: Inspection;
}

/** Building a schedule is collective, so every node must find the same entries here, and drop the same. */
export class Inspections {
  private entries: Entry[] = [];

  find(
    site: Site,
    arrays: readonly (Descriptor | undefined)[],
    inputs: readonly Input[],
    start: () => Inspection,
  ): Inspection {
    const key = [...arrays, ...inputs].map((each) =>
      each instanceof Version ? keyOf(each.array) : each instanceof Descriptor ? keyOf(each) : each,
    );
    const versions = inputs.map((each) => (each instanceof Version ? each.count : "")).join();
    const alike = this.entries.filter((entry) => entry.key.every((value, k) => value === key[k]));
    const current = alike.filter((entry) => entry.versions === versions);
    const [found] = this.stillValid(site, current, inputs, arrays);
    if (found) return found.inspection;

    // A version never comes back, and neither does a key that is not equal to itself.
    const isSpent = (entry: Entry): boolean =>
      alike.includes(entry) ? !current.slice(1 - VARIANTS).includes(entry) : entry.key.some(Number.isNaN);
    const kept = this.entries.filter((entry) => !isSpent(entry)).slice(1 - CAPACITY);
    for (const entry of this.entries) if (!kept.includes(entry)) entry.inspection.free();
    const inspection = start();
    this.entries = [...kept, { key, versions, inspection }];
    return inspection;
  }

  private stillValid(
    site: Site,
    entries: readonly Entry[],
    inputs: readonly Input[],
    arrays: readonly (Descriptor | undefined)[],
  ): readonly Entry[] {
    if (entries.length === 0 || comparedIn(inputs).length === 0) return entries;
    const own = entries.reduce((bits, { inspection }, k) => bits | (inspection.hasContentsOf(inputs) ? 1 << k : 0), 0);
    const isCollective =
      [...arrays, ...comparedIn(inputs)].some((array) => array?.distributed) ||
      inputs.some((each) => each instanceof Version && each.array.distributed);
    const { elements } = site.traffic;
    const agreed = isCollective ? allReduceValue(site.machine, INTEGER4, own, (a, b) => a & b, site.traffic) : own;
    site.traffic.elements = elements; // A vote is no element of an array.
    return entries.filter((_, k) => agreed & (1 << k));
  }
}

/** Strides alone would not do: those of two sections may be equal on just some nodes, as on one that holds nothing. */
function keyOf({ key, storage }: Descriptor): string {
  return key + lineageKey(storage);
}

function comparedIn(inputs: readonly Input[]): Descriptor[] {
  return inputs.filter((input) => input instanceof Descriptor);
}

/** The memory that holds this node's part of an array, rounded out to words. */
function wordsOf(heap: Heap, { storage, layout, type, distributed }: Descriptor): Int32Array {
  let [low, high] = [storage.address, storage.address + type.size];
  layout.ranges.forEach(({ extent }, n) => {
    const reach = ((storage.packings[n]?.slots ?? extent) - 1) * (storage.strides[n] ?? 0);
    if (reach < 0) low += reach;
    else high += reach;
  });
  if (distributed) [low, high] = [Math.max(low, storage.start), Math.min(high, storage.end)];
  return heap.i32.subarray(Math.floor(Math.max(0, low) / 4), Math.ceil(Math.max(0, high) / 4));
}

function sameWords(a: Int32Array, b: Int32Array): boolean {
  if (a.length !== b.length) return false;
  for (let k = 0; k < a.length; k++) if (a[k] !== b[k]) return false;
  return true;
}
