// PACK and UNPACK. Each node counts the true elements in its interval, and the counts say which part is its own.
import type { Descriptor } from "../../dad/descriptor.ts";
import type { Layout } from "../../dad/layout.ts";
import type { ElementType, HeapView } from "../../fortran/types.ts";
import type { Site } from "../../site.ts";
import { type ArrayOf, Call, type Conforming } from "../support/call.ts";
import { ElementOrder, layoutOfShares } from "../support/element-order.ts";
import { slab } from "../support/layouts.ts";
import { type Sieve, sieveOf } from "./sieve.ts";

export function pack<Value, Data extends HeapView>(
  site: Site,
  type: ElementType<Value, Data>,
  array: ArrayOf<Value>,
  mask: Conforming<boolean>,
  vector?: ArrayOf<Value>,
): ArrayOf<Value, Data> {
  const call = new Call(site, "PACK", array, mask, vector);
  call.checkShape("MASK", mask, array.layout.shape);
  const order = new ElementOrder(call, array.layout.shape);
  const sieve = sieveOf("compress", type, mask, call, order);
  const { shares, total } = sharesOf(call, sieve, vector);
  return call.result(
    type,
    vector?.distributed ? call.layoutOf(vector) : call.freshLayout([vector?.size ?? total]),
    (result) => {
      const packed = call.parallel ? call.temporary(type, shares) : result;
      if (vector)
        site.copy(slab(result.array, 0, total, vector.size - total), slab(vector, 0, total, vector.size - total));
      sieve.move(order.flatten(array).address, packed.address);
      if (packed !== result) site.copy(slab(result.array, 0, 0, total), packed.array);
    },
  );
}

export function unpack<Value, Data extends HeapView>(
  site: Site,
  type: ElementType<Value, Data>,
  vector: ArrayOf<Value>,
  mask: ArrayOf<boolean>,
  field: Conforming<Value>,
): ArrayOf<Value, Data> {
  const call = new Call(site, "UNPACK", vector, mask, field);
  call.checkShape("FIELD", field, mask.layout.shape);
  const order = new ElementOrder(call, mask.layout.shape);
  const sieve = sieveOf("expand", type, mask, call, order);
  const { shares, total } = sharesOf(call, sieve, vector);
  return call.result(type, call.workingLayout(mask, field), (result) => {
    const merged = call.temporary(type, order.layout);
    site.copy(merged.array, order.conformed(type, field).array);
    sieve.move(merged.address, call.arranged(slab(vector, 0, 0, total), shares).address);
    order.unflatten(result, merged.array);
  });
}

/** The layout of a vector of the selected elements, each on the node where it is now. */
function sharesOf(call: Call, { count }: Sieve, vector: Descriptor | undefined): { shares: Layout; total: number } {
  const shares = call.scoped(() => layoutOfShares(call, count));
  const [total] = shares.shape;
  if (vector && vector.size < total) call.fail("VECTOR", `has ${vector.size} elements, but MASK selects ${total}`);
  return { shares, total };
}
