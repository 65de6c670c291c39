// Scalars of intrinsic type: their bytes, and where they lie in arrays and structures.
import { type Complex, type ComponentLayout, type ElementType, REAL4, REAL8 } from "../types.ts";
import { bytesOf, textOf } from "./bytes.ts";

export type Value = number | bigint | boolean | string | Complex;

export const partOf = (complex: ElementType): ElementType => (complex.kind === 4 ? REAL4 : REAL8);

function componentCount({ bounds }: ComponentLayout): number {
  return bounds.reduce((count, [lower, upper]) => count * Math.max(0, upper - lower + 1), 1);
}

/** Visits each run of elements of intrinsic type within `count` elements of any type. */
export function forEachIntrinsicRun(
  type: ElementType,
  address: number,
  count: number,
  visit: (type: ElementType, address: number, count: number) => void,
): void {
  if (type.category !== "derived") {
    visit(type, address, count);
    return;
  }
  for (let k = 0; k < count; k++) {
    for (const component of type.components ?? []) {
      forEachIntrinsicRun(component.type, address + k * type.size + component.offset, componentCount(component), visit);
    }
  }
}

/** The value as it lies in memory, little end first. */
export function storageOf(type: ElementType, value: Value): Uint8Array {
  if (typeof value === "string") return bytesOf(value);
  if (typeof value === "object") return realStorage(type, [value.re, value.im]);
  if (type.category === "real") return realStorage(type, [Number(value)]);
  return new Uint8Array(BigInt64Array.of(BigInt(value)).buffer, 0, type.size);
}

function realStorage(type: ElementType, parts: readonly number[]): Uint8Array {
  return new Uint8Array((type.kind === 4 ? new Float32Array(parts) : new Float64Array(parts)).buffer);
}

export function fromStorage(type: ElementType, bytes: Uint8Array): Value {
  if (type.category === "character") return textOf(bytes);
  if (type.category === "logical") return bytes.some((byte) => byte !== 0);
  const aligned = new Uint8Array(16);
  aligned.set(bytes);
  if (type.category === "integer") {
    return integerValue(type, BigInt.asIntN(8 * type.size, new BigInt64Array(aligned.buffer)[0]));
  }
  const [re, im] = type.kind === 4 ? new Float32Array(aligned.buffer) : new Float64Array(aligned.buffer);
  return type.category === "complex" ? { re, im } : re;
}

export function integerValue(type: ElementType, value: bigint | number): bigint | number {
  return type.kind === 8 ? BigInt(value) : Number(value);
}

/** The storage as one unsigned number, which is what B, O and Z edit. */
export function bitsOf(type: ElementType, value: Value): bigint {
  return storageOf(type, value).reduceRight((bits, byte) => (bits << 8n) | BigInt(byte), 0n);
}

export function fromBits(type: ElementType, bits: bigint): Value {
  return fromStorage(
    type,
    Uint8Array.from({ length: type.size }, (_, k) => Number((bits >> BigInt(8 * k)) & 255n)),
  );
}
