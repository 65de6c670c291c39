/** Every block starts on a boundary that suits a SIMD vector. */
const GRAIN = 16;
/** Blocks up to this size are recycled by size, and never merged. */
const SMALL = 1024;
/** Addresses below this are never handed out, so that 0 can stand for a null pointer. */
const FIRST_ADDRESS = 64;

/**
 * A processor takes a load for a recent store if their addresses are alike within a page. So a large block gets a
 * size that puts the next one's elements at other places in their pages.
 */
const LARGE = 2 ** 17;
const PAGE = 4096;
const STAGGER = 23 * 64;

interface Gap {
  address: number;
  size: number;
}

/** Hands out addresses: small blocks from lists by size, large ones first-fit. It touches no memory. */
export class Allocator {
  private readonly sizes = new Map<number, number>();
  private readonly recycled: number[][] = Array.from({ length: SMALL / GRAIN + 1 }, () => []);
  /** Free space below `top`, in address order. */
  private readonly gaps: Gap[] = [];
  private top = FIRST_ADDRESS;

  /** `reach` makes the memory below an address usable, or throws. */
  constructor(private readonly reach: (end: number) => void) {}

  allocate(bytes: number): number {
    const size = sizeFor(bytes);
    const reused = size <= SMALL ? this.recycled[size / GRAIN].pop() : undefined;
    if (reused !== undefined) return reused;
    const address = this.takeFromGap(size) ?? this.takeFromTop(size);
    this.sizes.set(address, size);
    return address;
  }

  free(address: number): void {
    const size = this.sizes.get(address);
    if (size === undefined) throw new Error(`address ${address} was not allocated`);
    if (size <= SMALL) {
      this.recycled[size / GRAIN].push(address);
      return;
    }
    this.sizes.delete(address);
    this.addGap({ address, size });
  }

  /** A small block keeps its size, and a large one does not become small. */
  shrink(address: number, bytes: number): void {
    const before = this.sizes.get(address) as number;
    const size = sizeFor(bytes);
    if (size <= SMALL || size >= before) return;
    this.addGap({ address: address + size, size: before - size });
    this.sizes.set(address, size);
  }

  private takeFromGap(size: number): number | undefined {
    const position = this.gaps.findIndex((gap) => gap.size >= size);
    if (position < 0) return undefined;
    const gap = this.gaps[position];
    gap.address += size;
    gap.size -= size;
    const address = gap.address - size;
    if (gap.size === 0) this.gaps.splice(position, 1);
    return address;
  }

  private takeFromTop(size: number): number {
    this.reach(this.top + size);
    this.top += size;
    return this.top - size;
  }

  private addGap(gap: Gap): void {
    const { gaps } = this;
    let position = gaps.length;
    while (position > 0 && gaps[position - 1].address > gap.address) position--;
    const [before, after] = [gaps[position - 1], gaps[position]];
    if (after && gap.address + gap.size === after.address) gap.size += gaps.splice(position, 1)[0].size;
    if (before && before.address + before.size === gap.address) {
      gap.address = before.address;
      gap.size += gaps.splice(--position, 1)[0].size;
    }
    if (gap.address + gap.size === this.top) this.top = gap.address;
    else gaps.splice(position, 0, gap);
  }
}

function sizeFor(bytes: number): number {
  if (bytes >= LARGE) return Math.ceil(bytes / PAGE) * PAGE + STAGGER;
  return Math.max(1, Math.ceil(bytes / GRAIN)) * GRAIN;
}
