// The reductions that choose one element: MAXVAL, MINVAL, MAXLOC, MINLOC and FINDLOC.
import { compareStrings, complexEqual } from "../../fortran/numeric/index.ts";
import type { Complex, ElementType, HeapView } from "../../fortran/types.ts";
import type { Searching } from "../../kernels/routine-format.ts";
import type { Site } from "../../site.ts";
import { type ArrayOf, Call, type Mask } from "../support/call.ts";
import { replicated } from "../support/layouts.ts";
import { type Tagged, taggedType } from "../support/partial-results.ts";
import { elementsAt } from "../support/portion.ts";
import { foldLine, type Reduced, type Reduction, reduce, reduceAll } from "./reduce.ts";
import { emptyResult, integerAs } from "./reducers.ts";
import { foldByRoutine, searcher } from "./routines.ts";

/** Whether an element takes the place of an earlier one. */
type Beats = <Value>(later: Value, earlier: Value) => boolean;

/** The tag is the place of the element that is chosen so far. */
type Search<Value> = Reduction<Value, Tagged<Value>>;

const NOTHING = { value: undefined, tag: -1 };

function search<Value>(type: ElementType<Value>, beats: Beats, accepts?: (value: Value) => boolean): Search<Value> {
  return {
    carrier: taggedType(type),
    start: NOTHING,
    step(best, value, slot) {
      if (accepts && !accepts(value)) return best;
      return best.value === undefined || beats(value, best.value) ? { value, tag: slot } : best;
    },
    combine(a, b) {
      if (a.value === undefined || b.value === undefined) return a.value === undefined ? b : a;
      // Node order need not be element order.
      if (a.tag < b.tag) return beats(b.value, a.value) ? b : a;
      return beats(a.value, b.value) ? a : b;
    },
    relocate: (best, placeOf) => (best.value === undefined ? best : { value: best.value, tag: placeOf(best.tag) }),
  };
}

/** The same search, with routines for its inner loops. `valueOnly` is for a reduction that wants no place. */
function quickened<Value>(
  plain: Search<Value>,
  searching: Searching,
  back: boolean,
  valueOnly?: "maxval" | "minval",
): Search<Value> {
  // Spreading an object of functions would cost as much as a short search.
  const { carrier, start, step, combine, relocate } = plain;
  return {
    carrier,
    start,
    step,
    combine,
    relocate,
    foldLines(portion, selected, lines) {
      const find = searcher(searching, portion, selected, lines, back);
      if (!find) return undefined;
      const { inner, length, outer } = lines;
      const values = portion.values();
      const extremes = valueOnly && !selected ? foldByRoutine(valueOnly, portion, lines) : undefined;
      const states: Tagged<Value>[] = [];
      for (let line = 0; line < inner * outer; line++) {
        const first = (line % inner) + Math.floor(line / inner) * inner * length;
        // Of equal values, only zeros can be told apart, so only their places count.
        if (extremes?.[line]) states.push({ value: extremes[line] as Value, tag: 0 });
        else {
          const tag = find(first);
          states.push(
            tag < 0 ? foldLine(values, selected, first, lines, plain) : { value: values[first + tag * inner], tag },
          );
        }
      }
      return states;
    },
  };
}

// The strings of one array are equally long, so these order them too. Any number beats a NaN.
const overNaN: Beats = (later, earlier) => Number.isNaN(earlier) && !Number.isNaN(later);
const greater: Beats = (later, earlier) => later > earlier || overNaN(later, earlier);
const less: Beats = (later, earlier) => later < earlier || overNaN(later, earlier);
const atLeast: Beats = (later, earlier) => later >= earlier || overNaN(later, earlier);
const atMost: Beats = (later, earlier) => later <= earlier || overNaN(later, earlier);

/** For the first of the extreme elements. */
export function plainSearch<Value>(searching: Searching, type: ElementType<Value>): Search<Value> {
  return search(type, searching === "maxloc" ? greater : less);
}

function extremeValue(operation: "maxval" | "minval", searching: Searching, beats: Beats) {
  const name = operation.toUpperCase();
  return <Value, Data extends HeapView>(
    site: Site,
    type: ElementType<Value, Data>,
    array: ArrayOf<Value>,
    dim?: number,
    mask?: Mask,
  ) => {
    const call = new Call(site, name, array, mask);
    const finish = ({ value }: Tagged<Value>): Value => value ?? emptyResult(operation, type);
    return reduce(
      call,
      type,
      { array, dim, mask },
      quickened(search(type, beats), searching, false, operation),
      finish,
    );
  };
}

export const maxval = extremeValue("maxval", "maxloc", greater);
export const minval = extremeValue("minval", "minloc", less);

function extremePlace(searching: Searching, forwards: Beats, backwards: Beats) {
  return <Value, Index, Data extends HeapView>(
    site: Site,
    type: ElementType<Index, Data>,
    array: ArrayOf<Value>,
    dim?: number,
    mask?: Mask,
    back = false,
  ) =>
    locate(
      new Call(site, searching.toUpperCase(), array, mask),
      type,
      { array, dim, mask },
      quickened(search(array.type, back ? backwards : forwards), searching, back),
    );
}

export const maxloc = extremePlace("maxloc", greater, atLeast);
export const minloc = extremePlace("minloc", less, atMost);

export function findloc<Value, Index, Data extends HeapView>(
  site: Site,
  type: ElementType<Index, Data>,
  array: ArrayOf<Value>,
  value: Value,
  dim?: number,
  mask?: Mask,
  back = false,
): ArrayOf<Index, Data> {
  const finding = search(array.type, () => back, equalTo(array.type, value));
  return locate(new Call(site, "FINDLOC", array, mask), type, { array, dim, mask }, finding);
}

function equalTo<Value>({ category }: ElementType<Value>, wanted: Value): (value: Value) => boolean {
  if (category === "character") return (value) => compareStrings(value as string, wanted as string) === 0;
  if (category === "complex") return (value) => complexEqual(value as Complex, wanted as Complex);
  return (value) => value === wanted;
}

/** Subscripts count from 1, and are 0 where nothing is found. */
function locate<Value, Index, Data extends HeapView>(
  call: Call,
  type: ElementType<Index, Data>,
  reduced: Reduced<Value>,
  searching: Search<Value>,
): ArrayOf<Index, Data> {
  const { array, dim, mask } = reduced;
  if (dim !== undefined) return reduce(call, type, reduced, searching, ({ tag }) => integerAs(type, tag + 1));
  const { value, tag } = reduceAll(call, array, mask, searching);
  const elements = elementsAt(array.layout.shape, tag);
  return call.result(type, replicated(call.machine, [array.rank]), (result) =>
    result.generate((n) => integerAs(type, value === undefined ? 0 : elements[n] + 1)),
  );
}
