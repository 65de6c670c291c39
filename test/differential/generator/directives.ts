// Mapping directives, in all their spellings.
import type { Dice } from "../../../src/mapping/dice.ts";
import { type Draft, optional } from "../draft.ts";
import { bounds, someLowerBound } from "./declarations.ts";
import {
  type ArrayVariable,
  type Dimension,
  number,
  oneOf,
  plus,
  type Scope,
  shapeOf,
  times,
  upperOf,
} from "./scope.ts";

interface Mappable {
  readonly name: string;
  readonly dimensions: readonly Dimension[];
}

/** The module's arrangements, by rank. An undefined extent is the number of nodes. */
const GRIDS: readonly (readonly { name: string; shape: readonly (number | undefined)[] }[])[] = [
  [],
  [
    { name: "line", shape: [undefined] },
    { name: "three", shape: [3] },
    { name: "four", shape: [4] },
  ],
  [
    { name: "square", shape: [2, 2] },
    { name: "oblong", shape: [3, 2] },
  ],
  [{ name: "slab", shape: [2, 1, 3] }],
];

export function gridDirectives(): Draft {
  const extent = (size: number | undefined): string => `${size ?? "number_of_processors()"}`;
  const lines = GRIDS.flat().map(({ name, shape }) => `!hpf$ processors ${name}(${shape.map(extent)})\n`);
  return lines.map((line) => optional(line)).join("");
}

/** `(block,*) onto line`. A block size may be a run-time value only where `runTime` says so. */
function distribution({ dimensions }: Mappable, dice: Dice, runTime: boolean): Draft {
  const spread = dice
    .shuffled([...dimensions.keys()])
    .slice(0, dice.pick([1, 1, 2, 2, 3]))
    .sort();
  const grid = dice.chance(0.4) ? dice.pick(GRIDS[spread.length]) : undefined;
  const formats = dimensions.map(({ extent }, n) => {
    if (!spread.includes(n)) return "*";
    const nodes = grid?.shape[spread.indexOf(n)];
    const size = (value: number): Draft => number(value, { dice }, runTime ? 0.3 : 0);
    const format = oneOf(dice, [
      [6, () => "block"],
      [2, () => "cyclic"],
      [2, () => `cyclic(${size(dice.between(2, 5))})`],
      [2, () => nodes && `block(${size(Math.max(1, Math.ceil(extent / nodes)) + dice.between(0, 3))})`],
      [2, () => nodes && `gen_block([${blockSizes(extent, nodes, dice)}])`],
    ]);
    return optional(format as Draft, "block");
  });
  return `(${formats})${grid ? ` onto ${grid.name}` : ""}`;
}

function blockSizes(extent: number, nodes: number, dice: Dice): number[] {
  const cuts = Array.from({ length: nodes - 1 }, () => dice.between(0, extent)).sort((a, b) => a - b);
  return [...cuts, extent].map((cut, n) => cut - (cuts[n - 1] ?? 0));
}

/** `(i,*) with t(2*i+1,*)`, unless no dimension of the alignee fits. */
function alignment(alignee: Mappable, target: Mappable, dice: Dice): Draft | undefined {
  const own = alignee.dimensions;
  const inOrder = dice.chance(0.75);
  const unused = inOrder ? [...own.keys()] : dice.shuffled([...own.keys()]);
  const usesColons = inOrder && dice.chance(0.3) && own.every(({ extent }) => extent > 0);
  const sources = own.map(() => "*");
  const subscripts = target.dimensions.map((dimension) => {
    const [n] = unused;
    if (n === undefined || own[n].extent > dimension.extent || dice.chance(0.08))
      return dimension.extent === 0 || dice.chance(0.6) ? "*" : `${dice.between(dimension.lower, upperOf(dimension))}`;
    unused.shift();
    const span = Math.max(0, own[n].extent - 1);
    const wanted = dice.pick([1, 1, 1, 1, 1, -1, 2, -2, 3]);
    const scale = span * Math.abs(wanted) < dimension.extent ? wanted : Math.sign(wanted);
    const slack = Math.max(0, dimension.extent - 1 - span * Math.abs(scale));
    const first = dimension.lower + dice.between(0, Math.min(slack, dice.pick([0, 1, 9]))) - Math.min(0, span * scale);
    sources[n] = usesColons ? ":" : `j${n + 1}`;
    if (usesColons) return `${first}:${first + span * scale}:${scale}`;
    return plus(times(scale, sources[n]), first - scale * own[n].lower);
  });
  return unused.length === own.length ? undefined : `(${sources}) with ${target.name}(${subscripts})`;
}

/** Maps some of the arrays of one unit. Only a procedure is entered after `n1` and its like are set. */
export function mappings(arrays: readonly ArrayVariable[], dice: Dice, procedure?: string): Draft {
  const targets: Mappable[] = [];
  const aligned = (array: Mappable, target: Mappable | undefined): Draft | undefined => {
    const clause = target && alignment(array, target, dice);
    return clause && `!hpf$ align ${array.name}${clause}\n`;
  };
  const distributed = (mappable: Mappable): Draft =>
    `!hpf$ distribute ${mappable.name}${distribution(mappable, dice, procedure !== undefined)}\n`;
  const onNewTemplate = (array: ArrayVariable): Draft | undefined => {
    const dimensions = array.dimensions.map(({ extent }) => ({
      lower: someLowerBound(dice),
      extent: extent * dice.pick([1, 1, 2, 3]) + dice.between(1, 4),
    }));
    const extra = dimensions.length < 3 && dice.chance(0.25) ? [{ lower: 1, extent: dice.between(1, 5) }] : [];
    const template = { name: `${array.name}_template`, dimensions: [...dimensions, ...extra] };
    const align = aligned(array, template);
    if (align) targets.push(template, template);
    return align && `!hpf$ template ${template.name}(${bounds(template.dimensions)})\n${distributed(template)}${align}`;
  };
  const lines = arrays.map((array) => {
    const mayAlign = array.dynamic === "redistribute" ? 0 : 1;
    const mayDistribute = array.dynamic === "realign" ? 0 : 1;
    const chosen = oneOf(dice, [
      [5 * mayAlign, () => aligned(array, dice.pick(targets))],
      [2 * mayDistribute, () => distributed(array)],
      [1.5 * mayAlign, () => onNewTemplate(array)],
      [0.5, () => ""],
    ]);
    if (array.dynamic !== "realign" && !array.allocatable) targets.push(array);
    const dynamic = array.dynamic ? `!hpf$ dynamic ${array.name}\n` : "";
    return optional(optional(chosen ?? "") + dynamic, "", procedure ? `${procedure}_${array.name}` : array.name);
  });
  return lines.join("");
}

/** The elements of arrays with the first one's shape lie together. Often, whole lines do. */
export function commonMapping([first, ...rest]: readonly ArrayVariable[], dice: Dice): Draft {
  const apart = rest.filter((each) => `${shapeOf(each)}` !== `${shapeOf(first)}`);
  const aligned = rest
    .filter((each) => !apart.includes(each))
    .map(({ name }) => optional(`!hpf$ align with ${first.name} :: ${name}\n`, "", name));
  const spread = dice.chance(0.6) ? first.dimensions.length - 1 : 0;
  const slabs = `(${first.dimensions.map((_, n) => (n === spread ? "block" : "*"))})`;
  const formats = dice.chance(0.4) ? slabs : distribution(first, dice, false);
  return optional(`!hpf$ distribute ${first.name}${formats}\n`) + aligned.join("") + mappings(apart, dice);
}

/** REDISTRIBUTE is for an array that is not aligned, so each DYNAMIC array has either that or REALIGN. */
export function remapping({ dice, arrays }: Scope): Draft | undefined {
  const array = dice.pick(arrays.filter(({ dynamic }) => dynamic));
  if (!array) return undefined;
  if (array.dynamic === "redistribute") return `!hpf$ redistribute ${array.name}${distribution(array, dice, true)}\n`;
  const target = dice.pick(arrays.filter(({ dynamic, name, owner }) => dynamic !== "realign" && name === owner));
  const clause = target && alignment(array, target, dice);
  return clause && `!hpf$ realign ${array.name}${clause}\n`;
}
