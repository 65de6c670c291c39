// The pieces that a tile becomes when its results go through a buffer. Each says what it touches, so they can wait.
import type { Launch } from "../../kernels/launch.ts";
import { Operand } from "../../kernels/operand.ts";
import { Piece } from "../piece.ts";
import { type AnyKernel, launchOf } from "../sweep.ts";
import { Ring, type RingPlan } from "./ring.ts";
import { StandIn } from "./stand-in.ts";

export interface Overwrite {
  readonly kernel: AnyKernel;
  /** The position of the reference that the kernel stores into. */
  readonly target: number;
  /** The kernel may leave elements out, so a buffer starts with their old values. */
  readonly masked: boolean;
}

export function standInFor({ operands, runs, references }: Piece, position: number): StandIn {
  return new StandIn(operands[position], runs, references[position]);
}

export function withOperands({ runs, references }: Piece, loop: Overwrite, operands: readonly Operand[]): Piece {
  return new Piece(launchOf(loop.kernel, false, runs, operands, references), runs, operands, references, [loop.target]);
}

/** For a tile whose results all wait at an address. */
export function bufferedPieces(tile: Piece, loop: Overwrite, address: number): Record<"computing" | "storing", Piece> {
  const { runs, references } = tile;
  const { target, masked } = loop;
  const standIn = standInFor(tile, target);
  const [buffer, reference] = [standIn.at(address), references[target]];
  const operands = tile.operands.with(target, buffer);
  const kernel = launchOf(loop.kernel, false, runs, operands, references);
  const computing: Launch = {
    run(from, to, values) {
      if (masked) standIn.fill(address, from, to);
      kernel.run(from, to, values);
    },
  };
  const storing: Launch = { run: (from, to) => standIn.drain(address, from, to) };
  return {
    computing: new Piece(computing, runs, [...operands, standIn.original], [...references, reference], [target]),
    storing: new Piece(storing, runs, [standIn.original, buffer], [reference, reference], [0]),
  };
}

/** For a tile that goes through a ring. `restart` comes before each run. */
export function ringPiece(tile: Piece, loop: Overwrite, lag: number, strip: number): { piece: Piece; restart(): void } {
  const { runs, operands, references, count } = tile;
  const target = standInFor(tile, loop.target);
  let kernel: Launch | undefined;
  const plan: RingPlan = {
    target,
    count,
    lag,
    strip,
    compute(address, from, to, values) {
      if (loop.masked) target.fill(address, from, to);
      if (kernel?.move) kernel.move(loop.target, address);
      else kernel = launchOf(loop.kernel, false, runs, operands.with(loop.target, target.at(address)), references);
      kernel.run(from, to, values);
    },
  };
  // A counter stores the results of one that is up to `lag` behind it, from whichever end it is reached.
  const { heap, type, offset, strides } = target.original;
  const stored = new Operand(heap, type, [{ lower: -lag, upper: lag }], offset, [
    ...strides,
    strides[strides.length - 1],
  ]);
  const piece = new Piece(tile.launch, runs, operands.with(loop.target, stored), references, [loop.target]);
  return {
    piece,
    restart() {
      piece.launch = new Ring(plan);
    },
  };
}
