import { constant, type Instruction, operation, share } from "../module/tree.ts";

/** Veltkamp's constant. */
const SPLITTER = 2 ** 27 + 1;

export function double(name: string, ...operands: Instruction[]): Instruction {
  return operation(`f64.${name}`, ...operands);
}

/** The leading 26 bits, so that products of halves are exact. The value is evaluated twice. */
export function upperHalf(value: Instruction): Instruction {
  const scaled = double("mul", value, constant("f64", SPLITTER));
  return share("f64", scaled, (spread) => double("sub", spread, double("sub", spread, value)));
}
