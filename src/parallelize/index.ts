// Normal form -> normal form in which independent DO loops are parallel loops, and irregular references have schedules.

import { classifiersFor } from "../analysis/classifiers.ts";
import { scopeOf } from "../analysis/loops.ts";
import type { Origin } from "../diagnostics/diagnostic.ts";
import { Builder, type Context } from "../normalize/builder.ts";
import { root, storesIn } from "../normalize/effects.ts";
import { designatorsOfBody } from "../normalize/homes.ts";
import { withBodies } from "../normalize/rewrite.ts";
import { withoutParallelLoops } from "../normalize/serial.ts";
import { normalizeBody } from "../normalize/statements.ts";
import type { NormalProgram, NormalStatement, ParallelLoop } from "../normalize/tree.ts";
import type { Procedure, Variable } from "../semantics/tree/index.ts";
import { isControl, mapProgram } from "../semantics/walk.ts";
import type { Usage } from "../usage/index.ts";
import { checkShapesAhead } from "./conformance.ts";
import { partitionLoop } from "./do-loops.ts";
import { isWorthDealingOut, namesReduction } from "./homeless.ts";
import { homeFor } from "./homes.ts";
import { withGathers } from "./irregular/gather.ts";
import { Versions } from "./irregular/versions.ts";
import { isLiveAfter, type Path } from "./liveness.ts";
import { isExact } from "./reductions.ts";
import { reductionStep } from "./results.ts";
import { checkPartitionable, withStoresDelivered } from "./stores.ts";
import { type DoLoop, Serial } from "./study.ts";
import { withWindowsWrittenOut } from "./windows.ts";
import { isRegular, placed, type Workshop } from "./workshop.ts";

export interface ParallelizeOptions {
  /** Floating-point reductions must give the bits of the serial loop. */
  readonly reductions?: "fast" | "ordered";
  /** The host reads these after the program has ended. */
  readonly arrays?: readonly string[];
}

/** A loop is normalized afresh to be partitioned, so whatever was added to its body must be added again. */
export interface Instrumentation {
  forPartitioning(
    loop: DoLoop,
    body: readonly NormalStatement[],
  ): Record<"before" | "body" | "after", readonly NormalStatement[]>;
  /** Whether what was added holds only if the iterations run one after another. */
  keepsSerial(loop: DoLoop): boolean;
}

export function parallelize(
  program: NormalProgram,
  usage: Usage,
  options: ParallelizeOptions,
  unrolls: boolean,
  instrumentation?: Instrumentation,
): NormalProgram {
  if (program.mappings.size === 0 && !usage.statements.some(namesReduction)) return program;
  const context: Context = {
    usage,
    directivesOf: () => [],
    inlines: false,
    mappings: new Map(program.mappings),
    temporaries: new Set(program.temporaries),
    statics: new Map(program.statics),
  };
  const classifierAt = classifiersFor({ ...context, distributions: program.distributions }, usage, undefined);
  const versions = new Versions([...program.bodies.keys()], context);
  const ordered = options.reductions === "ordered";
  const serialLoops = new Map<Origin, string>();
  const usesMapped = (body: readonly NormalStatement[]): boolean =>
    designatorsOfBody(body).some((each) => context.mappings.has(root(each)));

  /** Undefined if the work was given up, for a reason that is then noted. */
  const attempt = ({ origin }: NormalStatement, work: (workshop: Workshop) => void): NormalStatement[] | undefined => {
    const builder = new Builder(context, origin);
    try {
      work({ classifier: classifierAt(origin), versions, builder, unrolls });
      return builder.finish();
    } catch (thrown) {
      if (!(thrown instanceof Serial)) throw thrown;
      serialLoops.set(origin, thrown.reason);
      return undefined;
    }
  };
  const partitioned = (loop: DoLoop, path: Path, procedure: Procedure): NormalStatement[] | undefined => {
    const source = usage.loopOf(loop.construct)?.body;
    const isHomeless = !usesMapped(loop.body);
    if (isHomeless && (ordered || procedure !== program.main || !isWorthDealingOut(loop, path, usage)))
      return undefined;
    if (!source || instrumentation?.keepsSerial(loop)) return undefined;
    const normal = normalizeBody(source, { context, inLoop: true, reading: false });
    const instrumented = instrumentation?.forPartitioning(loop, normal) ?? { before: [], body: normal, after: [] };
    const body = withoutParallelLoops(instrumented.body);
    const setting = { usage, mappings: context.mappings, ordered, isHomeless };
    const isLiveWithout = (ignored: NormalStatement | undefined) =>
      memoised(
        (variable: Variable) =>
          options.arrays?.some((name) => name.toLowerCase() === variable.name) ||
          isLiveAfter(variable, path, procedure, procedure === program.main, usage, ignored),
      );
    const liveness = { isLive: isLiveWithout(undefined), isLiveElsewhere: isLiveWithout(loop) };
    const code = attempt(loop, (workshop) => {
      checkShapesAhead(loop, workshop.builder);
      partitionLoop({ ...loop, body }, setting, liveness, workshop);
    });
    return code && [...instrumented.before, ...code, ...instrumented.after];
  };
  const lower = (list: readonly NormalStatement[], around: Path, procedure: Procedure): NormalStatement[] =>
    list.flatMap((statement, position) => {
      const path = [...around, { list, position }];
      if (statement.kind === "parallel")
        return (
          (usesMapped(statement.body) &&
            attempt(statement, (workshop) => withSchedules(statement, ordered, workshop))) ||
          statement
        );
      if (!isControl(statement) || statement.kind === "transfer") return statement;
      return (
        (statement.kind === "do" && partitioned(statement, path, procedure)) ||
        withBodies(statement, (inner) => lower(inner, path, procedure))
      );
    });
  const lowered = mapProgram(program, (body, procedure) => lower(body, [], procedure));
  const { mappings, temporaries, statics } = context;
  return {
    ...program,
    ...mapProgram(lowered, (body) => versions.counted(body)),
    mappings,
    temporaries,
    statics,
    serialLoops,
  };
}

function memoised<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key) as Value;
  };
}

/** For the loop of an array statement, whose target may be irregular too. */
function withSchedules(source: ParallelLoop, ordered: boolean, workshop: Workshop): void {
  const { builder, classifier } = workshop;
  const { usage } = builder.context;
  const serial = withoutParallelLoops(source.body);
  const variables = source.indices.map(({ variable }) => variable);
  const body = workshop.unrolls ? withWindowsWrittenOut(serial, variables, classifier.placements, () => false) : serial;
  const scope = scopeOf({ ...source, body }, usage);
  const given = placed(source.home, scope, classifier);
  const mappedStores = storesIn(body, usage).filter((store) => builder.isMapped(store));
  const needsHome = given ? !isRegular(given, classifier) : mappedStores.length > 0;
  const loop = { ...source, body, home: needsHome ? homeFor(body, scope, undefined, workshop) : source.home };
  const outliving = storesIn(body, usage)
    .map(root)
    .filter((array) => array.dimensions.length > 0 && !scope.inner.has(array));
  const delivered = needsHome
    ? withStoresDelivered(loop, new Map(outliving.map((array) => [array, undefined])), workshop)
    : { loop, after: [] };
  // The runtime can put a plain reduction in order, but not one that follows an inspector's list.
  const keepsOrder = ordered && source.reduction && !isExact(source.reduction.operator, source.reduction.accumulator);
  const final = keepsOrder ? delivered.loop : withGathers(delivered.loop, workshop);
  checkPartitionable(final, workshop);
  const { reduction, carried, home } = final;
  if (!reduction || !carried) {
    builder.addAll([final, ...delivered.after]);
    return;
  }
  builder.add({ ...final, reduction: undefined, carried: [...carried, reduction.accumulator] });
  if (home && builder.isMapped(home))
    reductionStep("end_reduction", reduction.accumulator, reduction.operator, home, builder);
}
