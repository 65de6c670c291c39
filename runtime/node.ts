import { CheckedInputOutput } from "./checks/checked-output.ts";
import { CheckedSite } from "./checks/checked-site.ts";
import { Checks } from "./checks/checks.ts";
import { type Cell, cellAt } from "./dad/cell.ts";
import type { Descriptor } from "./dad/descriptor.ts";
import { balancedShape } from "./dad/grid-shapes.ts";
import { Group } from "./dad/group.ts";
import type { Machine } from "./dad/machine.ts";
import type { BoundPair } from "./dad/range.ts";
import { Extrinsics } from "./extrinsics/calls.ts";
import type { HeldChunks } from "./extrinsics/held-output.ts";
import { RuntimeError } from "./fortran/errors.ts";
import { InputOutput, type IoHost } from "./fortran/io/index.ts";
import { System } from "./fortran/system.ts";
import { CHARACTER, type ElementType, LOGICAL4, type ValueOf } from "./fortran/types.ts";
import type { Context } from "./hpspmd/context.ts";
import { type NestTwin, nestTwinsOf } from "./kernels/nests.ts";
import { Routines } from "./kernels/routines.ts";
import { twinsOf } from "./kernels/twins.ts";
import { Backlog } from "./loops/backlog.ts";
import { eagerLimits, limitsFor } from "./loops/limits.ts";
import type { Heap, Mark } from "./memory/heap.ts";
import { share } from "./schedules/share.ts";
import type { StatementTraffic } from "./schedules/traffic.ts";
import { Site } from "./site.ts";
import type { Watcher } from "./tracing/watch.ts";
import type { Transport } from "./transport/transport.ts";
import { allocateTarget, deallocateIfAllocated, descriptorOf, newDeferred } from "./variables/allocation.ts";
import { arrayOfValues, newArray, newLoopTemporary, type Shape } from "./variables/arrays.ts";
import { StorageBlock } from "./variables/common.ts";
import { DynamicMappings } from "./variables/dynamic.ts";
import {
  type ComponentDefinition,
  cellOf,
  type DerivedType,
  derivedType,
  fillStructure,
  type Structure,
} from "./variables/structures.ts";

export type { StatementTraffic };

/** What a host gives each node. */
export interface NodeEnvironment {
  readonly heap: Heap;
  readonly transport: Transport;
  /** On node 0 only. */
  readonly ioHost: IoHost | undefined;
  /** The twins of the kernels, if they are to be used. */
  readonly wasm: WebAssembly.Module | undefined;
  readonly commandLine: readonly string[];
  /** Whether to make the checks that cost time, as `--checked` asks. */
  readonly checked?: boolean;
  /** Whether floating-point reductions must give the bits of the serial loop. */
  readonly ordered?: boolean;
  /** Of the core's second-level cache, if that is known. */
  readonly cacheBytes?: number;
  /** The node adds an entry for each line that it has run a schedule for. */
  readonly traffic: StatementTraffic[];
  /** The node adds the arrays that its host is to read once the program has ended. */
  readonly handedBack?: Map<string, () => Descriptor>;
  /** In a run that is traced or profiled. */
  readonly watcher?: Watcher;
  /** Called if the program ends inside an extrinsic procedure, with the output that the node still holds. */
  onEndingAlone?(undelivered: HeldChunks | undefined): void;
}

/** A node program's handle on the node that runs it. */
export class Node implements Machine {
  readonly rank: number;
  readonly count: number;
  readonly heap: Heap;
  readonly transport: Transport;
  readonly everyone: Group;
  readonly system: System;
  readonly commandLine: readonly string[];
  readonly checked: boolean;
  /** @internal */
  readonly checks: Checks | undefined;
  readonly ordered: boolean;
  /** A home that puts every iteration on every node. */
  readonly everywhere: Descriptor<LOGICAL4>;
  readonly dynamic = new DynamicMappings(this);
  readonly extrinsics: Extrinsics;
  /** @internal */
  readonly routines: Routines;
  /** @internal */
  readonly backlog: Backlog;
  /** @internal */
  plansEveryLoop = false;
  private readonly sharedIo: InputOutput;
  /** @internal What handwritten code keeps on this node, once any has run. */
  handwritten: Context | undefined;
  private wasm: WebAssembly.Module | undefined;
  /** By rank. */
  private readonly wholeGrids: Group[] = [];
  private readonly grids = new Map<string, Group>();

  constructor(private readonly environment: NodeEnvironment) {
    const { heap, transport, ioHost, commandLine } = environment;
    this.rank = transport.rank;
    this.count = transport.count;
    this.heap = heap;
    this.checks = environment.checked ? new Checks(heap, transport, () => this.extrinsics.alone) : undefined;
    this.transport = this.checks?.transport ?? transport;
    this.backlog = new Backlog(heap, limitsFor(environment.cacheBytes));
    environment.watcher?.watchBacklog(this.backlog);
    this.wasm = environment.wasm;
    this.routines = new Routines(heap);
    this.routines.add(environment.wasm);
    this.commandLine = commandLine;
    this.checked = environment.checked ?? false;
    this.ordered = environment.ordered ?? false;
    this.everyone = Group.ofShape([transport.count]);
    const unrecorded = { messages: 0, elements: 0, bytes: 0 };
    this.extrinsics = new Extrinsics(this, ioHost);
    environment.watcher?.watchExtrinsics(this.extrinsics);
    const fromNodeZero = <Value>(compute: () => Value): Value =>
      this.extrinsics.alone ? compute() : share(this, compute, unrecorded);
    this.sharedIo = this.checks
      ? new CheckedInputOutput(ioHost, heap, fromNodeZero, this.checks)
      : new InputOutput(ioHost, heap, fromNodeZero);
    this.system = new System(commandLine, fromNodeZero);
    this.everywhere = newArray(this, LOGICAL4, []);
  }

  get io(): InputOutput {
    return this.extrinsics.io ?? this.sharedIo;
  }

  /** The sites of a source file, by line. */
  sites(file: string): (line: number) => Site {
    const { checks } = this;
    const sites: Site[] = [];
    if (checks && !this.handwritten) checks.isCompiled = true;
    const newSite = (line: number): Site => {
      const traffic = { file, line, messages: 0, elements: 0, bytes: 0 };
      this.environment.traffic.push(traffic);
      sites[line] = checks ? new CheckedSite(this, traffic, checks) : new Site(this, traffic);
      this.environment.watcher?.watchSite(sites[line]);
      return sites[line];
    };
    return (line) => sites[line] ?? newSite(line);
  }

  handBack(name: string, array: () => Descriptor): void {
    this.environment.handedBack?.set(name, array);
  }

  /** Each kernel, or its WebAssembly twin where there is one. Only the plain ones can be checked. */
  kernels<Kernels extends object>(plain: Kernels): Kernels {
    const { wasm } = this;
    const twins = wasm && !this.checks ? twinsOf(wasm, this.heap) : new Map();
    return Object.fromEntries(
      Object.entries(plain).map(([name, kernel]) => [name, twins.get(name) ?? kernel]),
    ) as Kernels;
  }

  /** Runs the loops that were left for `later`. Other code must not touch an array before that. */
  finishLoops(): void {
    this.backlog.finish();
  }

  /** For a scrambled run. */
  fuseEagerly(seed: number): void {
    this.backlog.limits = eagerLimits(seed);
  }

  /** Gives up the closed forms, so that every loop over distributed arrays gets a general schedule. */
  planEveryLoop(): void {
    this.plansEveryLoop = true;
  }

  /** The twins of sequential loops. Where there is none, its stand-in takes no work. */
  twins<const Name extends string>(...names: Name[]): Record<Name, NestTwin> {
    return nestTwinsOf(names, this.wasm, this.heap);
  }

  /** Runs the start of a library, which has twins of its own. */
  usingKernels<Result>(wasm: WebAssembly.Module | undefined, start: () => Result): Result {
    this.wasm = wasm;
    this.routines.add(wasm);
    const result = start();
    this.wasm = this.environment.wasm;
    return result;
  }

  /** PROCESSORS. With too few nodes the grid is shrunk to fit, and nodes beyond it own nothing. */
  grid(...shape: number[]): Group {
    const grid = this.grids.get(`${shape}`) ?? Group.fitted(shape, this.count);
    this.grids.set(`${shape}`, grid);
    return grid;
  }

  /** The grid of a distribution without ONTO. */
  gridOfAllNodes(rank: number): Group {
    this.wholeGrids[rank] ??= rank === 0 ? this.everyone : Group.ofShape(balancedShape(rank, this.count));
    return this.wholeGrids[rank];
  }

  /** Starts a frame. Arrays, scalars and structures last until the frame that they were made in is left. */
  enter(): Mark {
    return this.heap.mark();
  }

  leave(frame: Mark): void {
    this.heap.release(frame);
  }

  /** Runs some code in a frame of its own. */
  within<Result>(code: () => Result): Result {
    const frame = this.enter();
    const result = code();
    this.leave(frame);
    return result;
  }

  array<Type extends ElementType>(type: Type, shape: Shape): Descriptor<Type> {
    return newArray(this, type, shape);
  }

  /** An array whose elements are undefined. */
  temporary<Type extends ElementType>(type: Type, shape: Shape): Descriptor<Type> {
    return newLoopTemporary(this, type, shape);
  }

  arrayOf<Type extends ElementType>(
    type: Type,
    values: readonly ValueOf<Type>[],
    bounds?: readonly BoundPair[],
  ): Descriptor<Type> {
    return arrayOfValues(this, type, values, bounds);
  }

  /** The strings all have one length. */
  arrayOfTexts(values: readonly string[]): Descriptor<CHARACTER> {
    return this.arrayOf(CHARACTER(values[0]?.length ?? 0), values);
  }

  scalar<Type extends ElementType>(type: Type, value?: ValueOf<Type>): Cell<Type> {
    const { heap } = this;
    const address = type.category === "derived" ? newArray(this, type, []).storage.address : heap.push(type.size);
    if (value !== undefined) type.store(heap, address, value);
    return cellAt(this, type, address, address + type.size);
  }

  /** A CHARACTER scalar just long enough for its value. */
  text(value: string): Cell<CHARACTER> {
    return this.scalar(CHARACTER(value.length), value);
  }

  structure<View extends Structure>(type: DerivedType<View>, ...components: unknown[]): View {
    return fillStructure(this.scalar(type).value, components);
  }

  pointer<Type extends ElementType>(type: Type, rank: number): Descriptor<Type> {
    return newDeferred(this, type, rank);
  }

  allocatable<Type extends ElementType>(type: Type, rank: number): Descriptor<Type> {
    const array = newDeferred(this, type, rank);
    this.heap.onRelease(() => deallocateIfAllocated(array));
    return array;
  }

  /** The result of a function. It outlasts the function's frame, and `keep` then hands it to the caller's. */
  result<Type extends ElementType>(type: Type, shape: Shape): Descriptor<Type> {
    const result = newDeferred(this, type, 0);
    allocateTarget(result, shape);
    return result;
  }

  keep<Type extends ElementType>(result: Descriptor<Type>): Descriptor<Type> {
    this.heap.onRelease(() => deallocateIfAllocated(result));
    return result.startingAt(result.layout.ranges.map(() => 1));
  }

  keepStructure<View extends Structure>(result: View): View {
    this.keep(descriptorOf(cellOf(result)));
    return result;
  }

  storageBlock(bytes: number): StorageBlock {
    return new StorageBlock(this, bytes);
  }

  derivedType<View extends Structure>(size: number, components: readonly ComponentDefinition[]): DerivedType<View> {
    return derivedType(this, size, components);
  }
}

/** The version of the calls that node programs make. A runtime runs programs of this version and all earlier. */
const NODE_PROGRAM_VERSION = 1;

export class NodeProgram {
  constructor(
    readonly version: number,
    readonly body: (node: Node) => void,
  ) {}
}

export function nodeProgram(version: number, body: (node: Node) => void): NodeProgram {
  return new NodeProgram(version, body);
}

export function isNodeProgram(value: unknown): value is NodeProgram {
  return value instanceof NodeProgram;
}

export function checkVersion(version: number): void {
  if (version > NODE_PROGRAM_VERSION) {
    throw new RuntimeError(`this node program has version ${version}, which needs a newer hpfc`);
  }
}

export function runNode({ version, body }: NodeProgram, environment: NodeEnvironment): void {
  checkVersion(version);
  const node = new Node(environment);
  try {
    if (node.checks) node.checks.supervise(() => body(node));
    else body(node);
  } finally {
    node.io.closeAll();
    if (node.extrinsics.alone) environment.onEndingAlone?.(node.extrinsics.undelivered);
  }
}
