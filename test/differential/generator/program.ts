// A whole program: a module of procedures, and a main program that changes some arrays and prints them.
import { Dice } from "../../../src/mapping/dice.ts";
import { type Draft, optional } from "../draft.ts";
import { bounds, firstValues, someLowerBound, WORKING_VARIABLES } from "./declarations.ts";
import { commonMapping, gridDirectives, mappings } from "./directives.ts";
import { someShape } from "./intrinsics.ts";
import { reference } from "./references.ts";
import {
  type ArrayVariable,
  type Dimension,
  NUMERIC_TYPES,
  OTHER_TYPES,
  RUN_TIME_NUMBERS,
  repeat,
  type Scalar,
  type Scope,
  type Type,
} from "./scope.ts";
import { statements } from "./statements.ts";
import { literal, print } from "./types.ts";

/** By rank. Most are smaller than some node counts, or not divisible by them. */
const EXTENTS = [
  [1, 2, 3, 5, 7, 8, 11, 13, 16, 23, 37],
  [1, 2, 3, 4, 5, 6, 7, 9, 12],
  [2, 3, 4, 5],
];

/** For numerical programs. A node's share has an interior, and is longer than a ring of columns. */
const LONG_EXTENTS = [
  [12, 23, 40, 67, 90],
  [5, 9, 13, 14, 19, 26, 37],
  [3, 4, 6, 9, 11],
];

const PAIR = "type pair\ninteger :: k\nreal(8) :: x\nend type\n";

const PAIRED = `elemental function paired(k) result(r)
integer, intent(in) :: k
type(pair) :: r
r = pair(k, dble(-k/2))
end function
`;

const WORD = `elemental function word(k) result(r)
integer, intent(in) :: k
character(3) :: r
r = achar(97 + modulo(k,26)) // achar(97 + modulo(k,7)) // achar(48 + modulo(k,10))
end function
`;

export function generate(seed: number): Draft {
  const dice = new Dice(seed);
  const isNumerical = dice.chance(0.4);
  const type = isNumerical || dice.chance(0.85) ? dice.pick(NUMERIC_TYPES) : dice.pick(OTHER_TYPES);
  const owned = isNumerical ? conformingArrays(type, dice) : someArrays(type, dice);
  const scalars: Scalar[] = [type, "integer" as const].map((each, n) => ({ name: `s${n + 1}`, type: each }));
  const scope: Scope = { dice, arrays: owned, scalars, indices: [], depth: 2, procedures: [], isNumerical };
  const pointer = dice.chance(0.15) ? pointerInto(scope) : undefined;
  const arrays = pointer ? [...owned, pointer.array] : owned;
  const body = statements(dice.between(2, 5), { ...scope, arrays });

  const forEach = <Item extends { name: string }>(items: readonly Item[], write: (item: Item) => Draft): Draft =>
    items.map((item) => optional(write(item), "", item.name)).join("");
  const declaration = (array: ArrayVariable): Draft => {
    const target = array.name === pointer?.array.owner ? ", target" : "";
    if (!array.allocatable) return `${array.type}${target} :: ${array.name}(${bounds(array.dimensions)})\n`;
    return `${array.type}${target}, allocatable :: ${array.name}(${array.dimensions.map(() => ":")})\n`;
  };
  const numbers = repeat(RUN_TIME_NUMBERS, (n) => `n${n}`);
  const types = arrays.map((array) => array.type);
  return [
    "module parts\nimplicit none\n",
    types.includes("type(pair)") ? optional(PAIR) : "",
    `integer :: ${numbers.map((name, n) => `${name} = ${n}`).join(", ")}\n`,
    gridDirectives(),
    "contains\n",
    types.includes("type(pair)") ? optional(PAIRED) : "",
    types.includes("character(3)") ? optional(WORD) : "",
    ...scope.procedures,
    "end module parts\n\nprogram main\nuse parts\nimplicit none\n",
    WORKING_VARIABLES,
    forEach(owned, declaration),
    forEach(scalars, (scalar) => `${scalar.type} :: ${scalar.name}\n`),
    forEach(
      pointer ? [pointer.array] : [],
      (each) => `${each.type}, pointer :: p(${each.dimensions.map(() => ":")})\n`,
    ),
    isNumerical && dice.chance(0.6) ? commonMapping(owned, dice) : mappings(owned, dice),
    forEach(
      owned.filter(({ allocatable }) => allocatable),
      (array) => `allocate(${array.name}(${bounds(array.dimensions)}))\n`,
    ),
    forEach(owned, (array) => firstValues(array, dice)),
    forEach(scalars, (scalar) => `${scalar.name} = ${literal(scalar.type, dice)}\n`),
    pointer ? optional(`p => ${pointer.target}\n`, "", "p") : "",
    body,
    forEach([...owned.filter(({ readOnly }) => !readOnly), ...scalars], (each) =>
      optional(print(each.name, each.type)),
    ),
    "end program main\n",
  ].join("");
}

/** Most are of one type and shape, so that they meet whole in expressions. */
function someArrays(commonType: Type, dice: Dice): ArrayVariable[] {
  const commonRank = dice.pick([1, 1, 1, 2, 2, 2, 3]);
  const dimension = (rank: number): Dimension => ({
    lower: someLowerBound(dice),
    extent: dice.chance(0.02) ? 0 : dice.pick(EXTENTS[rank - 1]),
  });
  const common = repeat(3, () => dimension(commonRank));
  const isDynamic = dice.chance(0.2);
  const arrays = repeat(dice.between(3, 4), (n): ArrayVariable => {
    const name = "abcd"[n];
    const rank = dice.chance(0.7) ? commonRank : dice.between(1, Math.min(3, commonRank + 1));
    const dimensions = repeat(rank, (k) => (k < commonRank && dice.chance(0.85) ? common[k] : dimension(rank)));
    const type = n < 2 || dice.chance(0.5) ? commonType : dice.pick([...NUMERIC_TYPES, ...OTHER_TYPES]);
    const dynamic = isDynamic ? dice.pick(["redistribute", "realign", "realign", undefined] as const) : undefined;
    return { name, owner: name, type, dimensions, dynamic, allocatable: dice.chance(0.1), contiguous: true };
  });
  const dimensions = [{ lower: 1, extent: Math.max(1, common[0].extent) }];
  const order = {
    name: "order",
    owner: "order",
    type: "integer",
    dimensions,
    readOnly: true,
    permutation: true,
  } as const;
  return dice.chance(0.5) ? [...arrays, order] : arrays;
}

/** The fourth may serve as a mask, or hold subscripts. A fifth has their dimensions in another order. */
function conformingArrays(commonType: Type, dice: Dice): ArrayVariable[] {
  const rank = dice.pick([1, 2, 2, 2, 3]);
  const extents = dice.chance(0.2) ? [dice.pick(LONG_EXTENTS[rank - 1])] : LONG_EXTENTS[rank - 1];
  const common = repeat(rank, () => ({ lower: someLowerBound(dice), extent: dice.pick(extents) }));
  const types = [commonType, commonType, commonType, dice.pick(["logical", "integer"] as const)];
  const cut = dice.between(1, rank - 1);
  const turned = dice.chance(0.7) ? [...common.slice(cut), ...common.slice(0, cut)] : common.toReversed();
  return (rank > 1 && dice.chance(0.5) ? [...types, commonType] : types).map((type, n) => {
    const name = "abcde"[n];
    const dimensions = n < types.length ? common : turned;
    return { name, owner: name, type, dimensions, allocatable: n > 0 && dice.chance(0.1), contiguous: true };
  });
}

/** Remapping an array leaves the pointers into it undefined, so none is made where anything is DYNAMIC. */
function pointerInto(scope: Scope): { array: ArrayVariable; target: Draft } | undefined {
  if (scope.arrays.some(({ dynamic }) => dynamic)) return undefined;
  const shape = someShape(scope);
  const part = reference(
    scope.arrays.filter(({ readOnly }) => !readOnly),
    shape,
    { ...scope, depth: 0 },
  );
  if (!part) return undefined;
  const { array, text } = part;
  const dimensions = text === array.name ? array.dimensions : shape.map((extent) => ({ lower: 1, extent }));
  return { array: { name: "p", owner: array.name, type: array.type, dimensions }, target: text };
}
