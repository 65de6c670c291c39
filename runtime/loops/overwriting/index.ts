// A loop that reads the array which it stores into, as if every read came before the first store. Only what the stores
// would spoil is kept aside, where a temporary would be as large as the node's share.
//
// The largest tile stores as it goes. The others, such as the wrapped edge of a CSHIFT, are computed into buffers
// before it, and stored after it. A row or a column that all its iterations read is copied first.
import { Affine } from "../../dad/affine.ts";
import { countersBetween, type Triplet, valuesAt } from "../../index/triplet.ts";
import type { Piece } from "../piece.ts";
import type { Reference } from "../references.ts";
import { Sweep } from "../sweep.ts";
import { hazardsOf } from "./hazards.ts";
import { bufferedPieces, type Overwrite, ringPiece, standInFor, withOperands } from "./pieces.ts";
import type { StandIn } from "./stand-in.ts";

interface Staging {
  readonly address: number;
  readonly copies: readonly { readonly copy: StandIn; readonly address: number; readonly position: number }[];
  readonly sweeps: readonly Sweep[];
  readonly restart: (() => void) | undefined;
}

export class Overwriting {
  /** Of all the buffers. */
  readonly bytes: number = 0;
  /** Absent if even that tile must be buffered whole. */
  private readonly main: Piece | undefined;
  private readonly copied: readonly number[];
  private readonly lag: number | undefined;
  private readonly strip: number;
  private staging: Staging | undefined;

  /** The sweep has a piece at least. `stripBytes` go through a ring at a time. */
  constructor(
    private readonly sweep: Sweep,
    private readonly loop: Overwrite,
    stripBytes: number,
  ) {
    const largest = sweep.pieces.reduce((a, b) => (b.iterations > a.iterations ? b : a));
    const { small, lag } = hazardsOf(largest, loop.target);
    const { strides, type } = largest.operands[loop.target];
    // The kernel's SIMD loop is written for a dense buffer.
    this.lag = lag ?? (strides[0] * type.kind === type.size ? undefined : 0);
    this.strip = Math.ceil(stripBytes / ((type.size * largest.iterations) / largest.count));
    this.main = this.lag === undefined || 2 * (this.lag + this.strip) < largest.count ? largest : undefined;
    this.copied = this.main ? small : [];
    for (const position of this.copied) this.bytes += standInFor(largest, position).bytes;
    for (const piece of sweep.pieces) if (piece !== this.main) this.bytes += standInFor(piece, loop.target).bytes;
  }

  /** Starts one run of the loop, with the buffers at this address. The rest of it is to run these, in order. */
  start(address: number): readonly Sweep[] {
    if (this.staging?.address !== address) this.staging = this.stage(address);
    const { copies, sweeps, restart } = this.staging;
    for (const { copy, address: low, position } of copies) {
      const { lowest, highest } = (this.main as Piece).reachOf(position);
      copy.original.heap.guard?.([
        { low: lowest, high: highest, isWritten: false },
        { low, high: low + copy.bytes, isWritten: true },
      ]);
      copy.fill(low);
    }
    restart?.();
    return sweeps;
  }

  private stage(start: number): Staging {
    const { main, loop, lag, strip, sweep } = this;
    let end = start;
    const place = ({ bytes }: StandIn): number => {
      end += bytes;
      return end - bytes;
    };
    const others = sweep.pieces
      .filter((piece) => piece !== main)
      .map((piece) => bufferedPieces(piece, loop, place(standInFor(piece, loop.target))));
    const copies = this.copied.map((position) => {
      const copy = standInFor(main as Piece, position);
      return { copy, address: place(copy), position };
    });
    const operands = main?.operands.map((operand, n) => {
      const found = copies.find(({ position }) => position === n);
      return found ? found.copy.at(found.address) : operand;
    });
    const direct = main && operands && withOperands(main, loop, operands);
    const ring = direct && lag !== undefined ? ringPiece(direct, loop, lag, strip) : undefined;
    const during = ring?.piece ?? direct;
    const phases = [
      others.map(({ computing }) => computing),
      during ? [during] : [],
      others.map(({ storing }) => storing),
    ];
    const sweeps = phases.filter((pieces) => pieces.length > 0).map((pieces) => new Sweep(pieces, sweep.traits));
    return { address: start, copies, sweeps, restart: ring?.restart };
  }
}

/** The iterations in which a reference stays within its array. A buffer must not be stored anywhere else. */
export function clippedTo({ array, subscripts }: Reference, indices: readonly Triplet[]): Triplet[] {
  const clipped = [...indices];
  subscripts.forEach((subscript, n) => {
    const { lower, upper } = array.layout.ranges[n];
    if (subscript instanceof Affine) {
      const values = clipped[subscript.index];
      clipped[subscript.index] = valuesAt(values, countersBetween(subscript.over(values), lower, upper));
    } else if ((subscript as number) < lower || (subscript as number) > upper) clipped[0] = { ...clipped[0], count: 0 };
  });
  return clipped;
}
