// Calls, each with a procedure that is written to suit its arguments.
import { type Draft, optional } from "../draft.ts";
import { writable } from "./assignments.ts";
import { bounds, firstValues, someLowerBound, WORKING_VARIABLES } from "./declarations.ts";
import { mappings } from "./directives.ts";
import { operand, value } from "./expressions.ts";
import { someShape } from "./intrinsics.ts";
import { type Reference, reference } from "./references.ts";
import {
  type ArrayVariable,
  number,
  repeat,
  type Scope,
  type Shape,
  shapeOf,
  sizeOf,
  type Type,
  without,
} from "./scope.ts";
import { statements } from "./statements.ts";

function arrayNamed(name: string, type: Type, shape: Shape, { dice }: Scope): ArrayVariable {
  return { name, owner: name, type, dimensions: shape.map((extent) => ({ lower: someLowerBound(dice), extent })) };
}

function explicitShape({ name, type, dimensions }: ArrayVariable, scope: Scope, attributes = ""): Draft {
  return `${type}${attributes} :: ${name}(${bounds(dimensions, (bound) => number(bound, scope, 0.5))})\n`;
}

function dummyDeclaration(dummy: ArrayVariable, scope: Scope, assumedShape = scope.dice.chance(0.6)): Draft {
  const intent = dummy.readOnly ? ", intent(in)" : scope.dice.pick(["", ", intent(inout)"]);
  if (!assumedShape) return explicitShape(dummy, scope, intent);
  return `${dummy.type}${intent} :: ${dummy.name}(${dummy.dimensions.map(({ lower }) => `${lower}:`)})\n`;
}

/** Adds a procedure to the module. Its text is made after its place is taken, since it may call others. */
function define(stem: string, scope: Scope, write: (name: string) => Draft): string {
  const place = scope.procedures.push("") - 1;
  const name = `${stem}${place + 1}`;
  scope.procedures[place] = optional(write(name));
  return name;
}

function inside(scope: Scope, arrays: readonly ArrayVariable[]): Scope {
  return { dice: scope.dice, procedures: scope.procedures, depth: scope.depth, arrays, scalars: [], indices: [] };
}

export function subroutineCall(scope: Scope): Draft | undefined {
  const { dice } = scope;
  if (dice.chance(0.15)) return sequenceCall(scope);
  const shape = someShape(scope);
  const sectionOf = (arrays: readonly ArrayVariable[]): Reference | undefined =>
    reference(arrays, shape, { ...scope, depth: 0 });
  const first = sectionOf(writable(scope));
  if (!first) return undefined;
  const { type } = first.array;
  const x = arrayNamed("x", type, shape, scope);
  const y = { ...arrayNamed("y", type, shape, scope), readOnly: true };
  const local = arrayNamed("z", dice.chance(0.7) ? type : "integer", shape, scope);
  const inherited = [x, y].filter(() => dice.chance(0.25));
  const name = define("change", scope, (own) =>
    [
      `subroutine ${own}(x, y)\n`,
      ...[x, y].map((dummy) => dummyDeclaration(dummy, scope)),
      optional(explicitShape(local, scope), "", `${own}_z`),
      WORKING_VARIABLES,
      ...inherited.map((dummy) => optional(`!hpf$ inherit ${dummy.name}\n`)),
      mappings(
        [x, y, local].filter((each) => !inherited.includes(each)),
        dice,
        own,
      ),
      optional(firstValues(local, dice), "", `${own}_z`),
      statements(dice.between(1, 2), inside(scope, [x, y, local])),
      "end subroutine\n",
    ].join(""),
  );
  const calls = repeat(dice.between(1, 2), (n) => {
    const changed = n === 0 ? first : (sectionOf(writable(scope).filter((each) => each.type === type)) ?? first);
    const read = value(type, shape, { ...without(scope, changed.array), depth: dice.pick([0, 0, 1]) });
    return optional(`call ${name}(${changed.text}, ${read})\n`);
  });
  return calls.join("");
}

/** Two separate runs of one array's elements, as old programs carve up a workspace. */
function sequenceCall(scope: Scope): Draft | undefined {
  const { dice } = scope;
  const array = dice.pick(writable(scope).filter(({ contiguous }) => contiguous));
  const size = array ? sizeOf(shapeOf(array)) : 0;
  if (size < 2) return undefined;
  const count = dice.between(1, Math.min(40, Math.floor(size / 2)));
  const starts = dice.shuffled([dice.between(0, Math.floor(size / 2) - count), size - count]);
  const elementAt = (position: number): string => {
    const subscripts = array.dimensions.map(
      ({ lower, extent }, n) => lower + (Math.floor(position / sizeOf(shapeOf(array).slice(0, n))) % extent),
    );
    return `${array.name}(${subscripts})`;
  };
  const dummies = ["x", "y"].map((name) => arrayNamed(name, array.type, [count], scope));
  const name = define("carve", scope, (own) =>
    [
      `subroutine ${own}(x, y)\n`,
      ...dummies.map((dummy) => dummyDeclaration(dummy, scope, false)),
      WORKING_VARIABLES,
      statements(dice.between(1, 2), inside(scope, dummies)),
      "end subroutine\n",
    ].join(""),
  );
  return `call ${name}(${starts.map(elementAt).join(", ")})\n`;
}

/** An elemental function, or a pure one of an array. */
export function functionCall(type: Type, shape: Shape, scope: Scope): Draft {
  const { dice } = scope;
  const simple = { ...scope, depth: Math.min(1, scope.depth) };
  if (dice.chance(0.4)) {
    const scalars = ["u", "v"].map((name) => ({ name, type }));
    const name = define("each", scope, (own) => {
      const result = value(type, [], { ...inside(scope, []), scalars, depth: 0 });
      const declarations = `${type}, intent(in) :: u, v\n${type} :: r\n`;
      return `elemental function ${own}(u, v) result(r)\n${declarations}r = ${result}\nend function\n`;
    });
    return `${name}(${value(type, shape, simple)},${operand(type, shape, simple)})`;
  }
  const x = { ...arrayNamed("x", type, shape.length > 0 ? shape : someShape(scope), scope), readOnly: true };
  const result = { ...x, name: "r", dimensions: shape.map((extent) => ({ lower: 1, extent })) };
  const name = define("whole", scope, (own) =>
    [
      `pure function ${own}(x) result(r)\n`,
      dummyDeclaration(x, scope),
      shape.length > 0 ? explicitShape(result, scope) : `${type} :: r\n`,
      WORKING_VARIABLES,
      `r = ${value(type, shape, { ...inside(scope, [x]), depth: 1 })}\n`,
      "end function\n",
    ].join(""),
  );
  // Under WHERE, gfortran calls a scalar function for each element, after it has stored the earlier ones.
  const unspoilt = scope.arrays.filter(({ owner }) => !(shape.length === 0 && scope.inWhere && owner === scope.target));
  return `${name}(${value(type, shapeOf(x), { ...simple, arrays: unspoilt })})`;
}
