// Where the twin of a nest keeps each thing that the nest names. Its block is described in nest-format.ts.
import { DIMENSION, type NestEntry, RECORD } from "../../../../runtime/kernels/nest-format.ts";
import { type Origin, positionOf } from "../../../diagnostics/diagnostic.ts";
import { integerOf } from "../../../semantics/constants/index.ts";
import { sizeOf } from "../../../semantics/layout.ts";
import type { Variable } from "../../../semantics/tree/index.ts";
import { type Flow, flowOfNest } from "../../../spmd/flow.ts";
import type { Nest, NestArray, NestStatement } from "../../../spmd/nest.ts";
import { access, get, type Instruction, i32, type Local, local, operation, set } from "../module/tree.ts";
import { valueType } from "../types.ts";

export interface Bounds {
  readonly lower: Instruction;
  readonly extent: Instruction;
}

export interface ArrayPlace {
  /** The position of its record in the block. */
  readonly record: number;
  /** Its storage. */
  readonly start: Instruction;
  readonly size: Instruction;
  /** From the start of its storage to where element (0, 0...) would lie. */
  readonly origin: Instruction;
  /** A constant wherever that is known. */
  readonly strides: readonly Instruction[];
  /** Of an array that the nest declares. Its record has them too, for messages. */
  readonly declared?: readonly Bounds[];
  /** Of a kernel's operand, by dimension. Its counters have none. */
  readonly bounds?: readonly (Bounds | undefined)[];
  /** Of a mapped array, by dimension: the part that this node holds. */
  readonly held?: readonly Bounds[];
  /** The array that it is part of, and whether that is the nest's own. */
  readonly owner: Variable;
  readonly isScratch: boolean;
}

export class NestFrame {
  readonly block = local("block", "i32");
  readonly flow: Flow<NestStatement>;
  readonly onEntry: Instruction[] = [];
  /** Views and scratch arrays are added as their statements are translated. */
  readonly arrays = new Map<Variable, ArrayPlace>();
  /** That of the statement being translated. */
  origin: Origin;
  words = 1;
  allocates = false;
  private readonly locals = new Map<Variable, Local>();
  private readonly failing = new Map<Origin, number>();

  constructor(
    readonly nest: Nest,
    readonly withoutSimd: boolean,
  ) {
    this.origin = nest.origin;
    this.flow = flowOfNest(nest.body);
    for (const array of nest.arrays) this.arrays.set(array.variable, this.receive(array));
  }

  get places(): NestEntry["places"] {
    return Array.from(this.failing.keys(), ({ span }) => {
      const { line, column } = positionOf(span);
      return { name: span.file.name, line, column };
    });
  }

  localOf(variable: Variable): Local {
    const known = this.locals.get(variable) ?? local(variable.name, valueType(variable.type));
    this.locals.set(variable, known);
    return known;
  }

  newRecord(rank: number): number {
    const record = this.words;
    this.words += RECORD.dimensions + rank * DIMENSION.words;
    return record;
  }

  addressOfRecord(record: number): Instruction {
    return operation("i32.add", get(this.block), i32(4 * record));
  }

  word(position: number): Instruction {
    return access("i32.load", 4 * position, get(this.block));
  }

  setWord(position: number, value: Instruction): Instruction {
    return access("i32.store", 4 * position, get(this.block), value);
  }

  boundsOf({ declared, record }: ArrayPlace, axis: number): Bounds {
    const [lower, extent] = (["lower", "extent"] as const).map((part) => this.word(wordOf(record, axis, part)));
    return declared?.[axis] ?? { lower, extent };
  }

  setBounds(record: number, axis: number, { lower, extent }: Bounds): Instruction[] {
    return [this.setWord(wordOf(record, axis, "lower"), lower), this.setWord(wordOf(record, axis, "extent"), extent)];
  }

  /** Notes that any failure from here on is that of the current statement. */
  blame(): Instruction {
    if (!this.failing.has(this.origin)) this.failing.set(this.origin, this.failing.size + 1);
    return this.setWord(0, i32(this.failing.get(this.origin) as number));
  }

  private receive({ variable, packed, counters, mapped, bounds: constant, isWhole }: NestArray): ArrayPlace {
    const { name, dimensions } = variable;
    const record = this.newRecord(dimensions.length * (mapped ? 2 : 1));
    const keep = (part: string, position: number): Instruction => {
      const holder = local(`${name}.${part}`, "i32");
      this.onEntry.push(set(holder, this.word(position)));
      return get(holder);
    };
    const known = packed ? packedStrides(variable) : [];
    const strides = dimensions.map((_, axis) =>
      axis < known.length ? i32(known[axis]) : keep("stride", wordOf(record, axis, "stride")),
    );
    const size = isWhole && dimensions.length > 0 ? known[dimensions.length] : undefined;
    const place = {
      record,
      origin: size === undefined ? keep("origin", record + RECORD.origin) : i32(originOf(variable, known)),
      strides,
      owner: variable,
      isScratch: false,
    };
    if (counters === undefined) {
      const start = keep("start", record + RECORD.start);
      return { ...place, start, size: size === undefined ? keep("size", record + RECORD.size) : i32(size | 0) };
    }
    const boundsAt = (axis: number): Bounds => ({
      lower: keep("lower", wordOf(record, axis, "lower")),
      extent: keep("extent", wordOf(record, axis, "extent")),
    });
    const bounds = dimensions.map((_, axis) => {
      if (axis < counters) return undefined;
      const ends = constant?.[axis - counters];
      return ends ? { lower: i32(ends.lower), extent: i32(ends.upper - ends.lower + 1) } : boundsAt(axis);
    });
    const held = mapped ? dimensions.map((_, axis) => boundsAt(dimensions.length + axis)) : undefined;
    return { ...place, start: i32(0), size: i32(-1), bounds, held };
  }
}

/** Of an array whose bounds are all constant. */
function originOf({ dimensions }: Variable, strides: readonly number[]): number {
  const lowers = dimensions.map((each) => (each.kind === "explicit" && integerOf(each.lower)) || 0);
  return lowers.reduce((origin, lower, axis) => (origin - Math.imul(lower, strides[axis])) | 0, 0);
}

function wordOf(record: number, axis: number, part: "lower" | "extent" | "stride"): number {
  return record + RECORD.dimensions + axis * DIMENSION.words + DIMENSION[part];
}

/** As far as the bounds are constant. There is one more than there are dimensions if they all are. */
export function packedStrides({ type, dimensions }: Pick<Variable, "type" | "dimensions">): number[] {
  const strides = [sizeOf(type)];
  for (const dimension of dimensions) {
    const [lower, upper] =
      dimension.kind === "explicit" ? [dimension.lower, dimension.upper].map((end) => integerOf(end)) : [];
    if (lower === undefined || upper === undefined) break;
    strides.push(strides[strides.length - 1] * Math.max(0, upper - lower + 1));
  }
  return strides;
}

/** Whether two arrays may share storage, by association or because a subscript runs on into a neighbour. */
export function mayOverlap(first: ArrayPlace, second: ArrayPlace): boolean {
  const [a, b] = [first.owner, second.owner];
  if (a === b) return true;
  if (first.isScratch || second.isScratch) return false;
  if (isAnotherName(a) || isAnotherName(b)) return true;
  return a.storage !== undefined && a.storage.block === b.storage?.block;
}

/** A name that the compiler has given to an array may stand for any other. */
function isAnotherName({ role, allocation, target, dimensions }: Variable): boolean {
  const isNamedValue = role === "local" && allocation === "plain" && dimensions.some(({ kind }) => kind !== "explicit");
  return role === "dummy" || allocation === "pointer" || target === true || isNamedValue;
}
