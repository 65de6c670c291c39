import { RuntimeError } from "../fortran/errors.ts";
import { Allocator } from "./allocator.ts";
import { type Mover, plainMover } from "./mover.ts";
import { type HeapStore, MAXIMUM_PAGES, PAGE, reserveStore } from "./store.ts";

/** A place in the stack of automatic storage. */
export type Mark = number;

/** The bytes from `low` up to `high`. */
export interface Region {
  readonly low: number;
  readonly high: number;
  readonly isWritten: boolean;
}

const EVERYTHING: readonly Region[] = [{ low: 0, high: 2 ** 32, isWritten: true }];

/**
 * All the array storage of one node. The views span the whole heap and are replaced when it grows;
 * an old view stays valid for everything that was allocated before it was taken.
 */
export class Heap {
  /** Undefined where the address space is too small for WebAssembly, as under `ulimit -v`. */
  readonly memory: WebAssembly.Memory | undefined;
  u8!: Uint8Array;
  i8!: Int8Array;
  i16!: Int16Array;
  i32!: Int32Array;
  i64!: BigInt64Array;
  f32!: Float32Array;
  f64!: Float64Array;

  mover: Mover = plainMover(this);
  /** What has been linked to its memory, by module. */
  readonly instances = new Map<WebAssembly.Module, unknown>();
  /** Set while loops wait. It runs what they have left to do in some memory, for other code that is about to use it. */
  guard: ((regions: readonly Region[]) => void) | undefined = undefined;

  private readonly allocator = new Allocator((end) => this.reach(end));
  /** Addresses to free, and actions to take, when the stack is released. */
  private readonly stack: (number | (() => void))[] = [];
  /** Memory past this address has never been handed out, so it is still zero. */
  private untouched = 0;

  constructor(store: HeapStore = reserveStore()) {
    this.memory = store instanceof SharedArrayBuffer ? undefined : store;
    this.view(store instanceof SharedArrayBuffer ? store : store.buffer);
  }

  /** Zeroed, so that even a program that reads an undefined variable does the same on every node. */
  allocate(bytes: number): number {
    const untouched = this.untouched;
    const address = this.take(bytes);
    if (address < untouched) this.mover.clear(address, Math.ceil(Math.min(bytes, untouched - address) / 8) * 8);
    return address;
  }

  /** Gives back the end of a block, if that is worth having. */
  shrink(address: number, bytes: number): void {
    this.allocator.shrink(address, bytes);
  }

  free(address: number): void {
    this.allocator.free(address);
  }

  /** Zeroed storage that lasts until a mark taken before it is released. */
  push(bytes: number): number {
    const address = this.allocate(bytes);
    this.stack.push(address);
    return address;
  }

  /** Like `push`, for storage that is written before it is read. */
  pushScratch(bytes: number): number {
    const address = this.take(bytes);
    this.stack.push(address);
    return address;
  }

  /** Like `pushScratch`, for storage that only loops touch while loops wait. They keep each other in order. */
  pushForLoops(bytes: number): number {
    const address = this.allocator.allocate(bytes);
    this.stack.push(address);
    return address;
  }

  /** For code that may use any memory. */
  settle(): void {
    this.guard?.(EVERYTHING);
  }

  /** Runs `action` on release, before the storage that was pushed earlier is freed. */
  onRelease(action: () => void): void {
    this.stack.push(action);
  }

  /** Runs some code whose storage no release is to free. */
  keeping<Result>(code: () => Result): Result {
    const mark = this.mark();
    const result = code();
    this.stack.length = mark;
    return result;
  }

  mark(): Mark {
    return this.stack.length;
  }

  release(mark: Mark): void {
    while (this.stack.length > mark) {
      const entry = this.stack.pop() as number | (() => void);
      if (typeof entry === "number") this.allocator.free(entry);
      else {
        this.settle();
        entry();
      }
    }
  }

  /** Like `allocate`, for storage that is written before it is read. A waiting loop may still use a freed block. */
  take(bytes: number): number {
    const address = this.allocator.allocate(bytes);
    // Zeroing goes on to the end of a word.
    this.guard?.([{ low: address, high: address + Math.ceil(bytes / 8) * 8, isWritten: true }]);
    return address;
  }

  private reach(end: number): void {
    const size = this.u8.length;
    if (end > size) {
      const needed = Math.ceil((end - size) / PAGE);
      const generous = Math.min(Math.max(needed, size / PAGE / 4), MAXIMUM_PAGES - size / PAGE);
      if (!this.grow(Math.max(needed, Math.floor(generous))) && !this.grow(needed)) throw this.exhausted(end);
    }
    this.untouched = Math.max(this.untouched, end);
  }

  private grow(pages: number): boolean {
    if (!this.memory || this.u8.length / PAGE + pages > MAXIMUM_PAGES) return false;
    try {
      this.memory.grow(pages);
    } catch {
      return false;
    }
    this.view(this.memory.buffer);
    return true;
  }

  private exhausted(end: number): OutOfMemory {
    const mebibytes = (bytes: number): string => `${Math.ceil(bytes / 2 ** 20)} MiB`;
    const limit = this.memory ? "4 GiB" : mebibytes(this.u8.length);
    return new OutOfMemory(
      `out of memory: this node needs ${mebibytes(end)}, and its heap holds ${limit} at most; ` +
        "distribute the large arrays, or use more nodes",
    );
  }

  private view(buffer: ArrayBufferLike): void {
    this.u8 = new Uint8Array(buffer);
    this.i8 = new Int8Array(buffer);
    this.i16 = new Int16Array(buffer);
    this.i32 = new Int32Array(buffer);
    this.i64 = new BigInt64Array(buffer);
    this.f32 = new Float32Array(buffer);
    this.f64 = new Float64Array(buffer);
  }
}

export class OutOfMemory extends RuntimeError {}
