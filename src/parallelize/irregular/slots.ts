// The executor's side of a gather or of an irregular reduction: the loop finds each element by its slot in the heap.
import type { Builder } from "../../normalize/builder.ts";
import { nameResult } from "../../normalize/temporaries.ts";
import type { NormalStatement, ParallelLoop } from "../../normalize/tree.ts";
import { element, INTEGER, integerLiteral, intrinsic, newVariable, reference } from "../../semantics/build.ts";
import type { Expression, Subscripted, Variable } from "../../semantics/tree/index.ts";
import { advance, replaceReferences } from "./streams.ts";

/** `heap` is the call that gives what the slots subscript, and `values` names its result. */
export function throughSlots(
  loop: ParallelLoop,
  isChosen: (reference: Subscripted) => boolean,
  { name }: Variable,
  schedule: Expression,
  heap: Expression,
  builder: Builder,
): { loop: ParallelLoop; values: Variable } {
  const { span } = builder.origin;
  const values = nameResult(`${name}Values`, heap, builder, { isList: true });
  const list = { ...intrinsic("slots_of", INTEGER, span, schedule), shape: [undefined] };
  const slots = nameResult(`${name}Slots`, list, builder, { isList: true });
  const cursor = builder.define(`${name}Cursor`, integerLiteral(0, span), true);
  const body = replaceReferences(loop.body, isChosen, (_, origin, isGuarded) => {
    const slot = reference(builder.adopt(newVariable("slot", INTEGER, span)));
    const next = element(slots, [cursor]);
    const define = (value: Expression): NormalStatement => ({
      kind: "define",
      origin,
      variable: slot.variable,
      value,
      varying: isGuarded,
    });
    const steps: NormalStatement[] = [
      advance(cursor, origin),
      isGuarded ? { kind: "assignment", origin, target: slot, value: next } : define(next),
    ];
    return { setup: isGuarded ? [define(integerLiteral(0, span))] : [], steps, value: element(values, [slot]) };
  });
  const carried = [...(loop.carried ?? []), cursor.variable];
  return { loop: { ...loop, body, carried, reducesOnly: false }, values: values.variable };
}
