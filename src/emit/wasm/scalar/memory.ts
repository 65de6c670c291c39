// Loads and stores of one element.
import type { Type } from "../../../semantics/tree/index.ts";
import { access, constant, type Instruction, operation } from "../module/tree.ts";
import { numberType, twinType } from "../types.ts";

export function load(type: Type, address: Instruction, offset = 0): Instruction {
  const { category, kind } = twinType(type);
  if (category === "complex") return access(kind === 8 ? "v128.load" : "v128.load64_zero", offset, address);
  const stored = kind === 8 && category === "logical" ? "i64" : numberType(type);
  const value = access(kind < 4 ? `i32.load${8 * kind}_s` : `${stored}.load`, offset, address);
  return category === "logical" ? operation(`${stored}.ne`, value, constant(stored, 0)) : value;
}

export function store(type: Type, address: Instruction, value: Instruction): Instruction {
  const { category, kind } = twinType(type);
  if (category === "complex") {
    return kind === 8 ? access("v128.store", 0, address, value) : storeLowLane(8, 0, address, value);
  }
  if (category === "logical" && kind === 8)
    return access("i64.store", 0, address, operation("i64.extend_i32_u", value));
  return access(kind < 4 ? `i32.store${8 * kind}` : `${numberType(type)}.store`, 0, address, value);
}

/** Stores the first 4 or 8 bytes of a vector. */
export function storeLowLane(bytes: number, offset: number, address: Instruction, vector: Instruction): Instruction {
  return { ...access(`v128.store${8 * bytes}_lane`, offset, address, vector), lanes: [0] };
}
