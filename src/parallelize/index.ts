// Normal form -> normal form in which independent DO loops are parallel loops, and irregular references have schedules.

import { classifiersFor } from "../analysis/classifiers.ts";
import type { Origin } from "../diagnostics/diagnostic.ts";
import { Builder, type Context } from "../normalize/builder.ts";
import { root } from "../normalize/effects.ts";
import { designatorsOfBody } from "../normalize/homes.ts";
import { withBodies } from "../normalize/rewrite.ts";
import { withoutParallelLoops } from "../normalize/serial.ts";
import { normalizeBody } from "../normalize/statements.ts";
import type { NormalProgram, NormalStatement } from "../normalize/tree.ts";
import { binary } from "../semantics/build.ts";
import { spell } from "../semantics/spell.ts";
import type { Expression, Procedure, Variable } from "../semantics/tree/index.ts";
import { isControl, mapProgram } from "../semantics/walk.ts";
import type { Usage } from "../usage/index.ts";
import { withSchedules } from "./array-loops.ts";
import { checkShapesAhead } from "./conformance.ts";
import { partitionLoop } from "./do-loops.ts";
import { isWorthDealingOut, namesReduction } from "./homeless.ts";
import { Versions } from "./irregular/versions.ts";
import { isLiveAfter, type Path } from "./liveness.ts";
import type { Liveness } from "./nest.ts";
import { partitionFlatGrid } from "./rescues/flat-grids.ts";
import { planesOf } from "./rescues/planes.ts";
import { fetchForScan } from "./rescues/scans.ts";
import { partitionSweep } from "./rescues/sweeps.ts";
import { type DoLoop, Serial, type Setting } from "./study.ts";
import type { Passes, Workshop } from "./workshop.ts";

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

/** Where a statement stands. */
interface Place {
  readonly procedure: Procedure;
  readonly path: Path;
  /** Around it, a test has failed that would have let a loop be partitioned. */
  readonly failed?: Expression;
}

export function parallelize(
  program: NormalProgram,
  usage: Usage,
  options: ParallelizeOptions,
  passes: Passes,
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
  const parallelizer = new Parallelizer(program, context, options, passes, instrumentation);
  const lowered = mapProgram(program, (body, procedure) => parallelizer.lower(body, { procedure, path: [] }));
  const { versions, serialLoops } = parallelizer;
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

class Parallelizer {
  readonly versions: Versions;
  readonly serialLoops = new Map<Origin, string>();
  private readonly classifierAt: ReturnType<typeof classifiersFor>;
  private readonly ordered: boolean;

  constructor(
    private readonly program: NormalProgram,
    private readonly context: Context,
    private readonly options: ParallelizeOptions,
    private readonly passes: Passes,
    private readonly instrumentation: Instrumentation | undefined,
  ) {
    this.classifierAt = classifiersFor({ ...context, distributions: program.distributions }, context.usage, undefined);
    this.versions = new Versions([...program.bodies.keys()], context);
    this.ordered = options.reductions === "ordered";
  }

  lower(list: readonly NormalStatement[], around: Place): NormalStatement[] {
    return list.flatMap((statement, position) => {
      const place = { ...around, path: [...around.path, { list, position }] };
      if (statement.kind === "parallel" && this.usesMapped(statement.body)) {
        const code = this.attempt(statement, (workshop) => withSchedules(statement, this.ordered, workshop));
        return code instanceof Serial ? this.leftSerial(statement, code, place) : code;
      }
      if (!isControl(statement) || statement.kind === "transfer") return statement;
      return statement.kind === "do" ? this.lowerLoop(statement, place) : this.inBodies(statement, place);
    });
  }

  private lowerLoop(loop: DoLoop, place: Place): NormalStatement | NormalStatement[] {
    const { context, ordered, instrumentation } = this;
    const { usage, mappings } = context;
    const source = usage.loopOf(loop.construct)?.body;
    const isHomeless = !this.usesMapped(loop.body);
    const isLeftWhole =
      isHomeless && (ordered || place.procedure !== this.program.main || !isWorthDealingOut(loop, place.path, usage));
    if (isLeftWhole || !source || instrumentation?.keepsSerial(loop)) return this.inBodies(loop, place);
    const normal = normalizeBody(source, { context, inLoop: true, reading: false });
    const { before, body, after } = instrumentation?.forPartitioning(loop, normal) ?? {
      before: [],
      body: normal,
      after: [],
    };
    const flat = { ...loop, body: withoutParallelLoops(body) };
    const setting = { usage, mappings, ordered, isHomeless };
    const liveness = this.livenessAfter(loop, place);
    const tryWith = (partition: typeof partitionLoop | typeof partitionSweep, assumed: Setting) =>
      this.attempt(loop, (workshop) => {
        checkShapesAhead(loop, workshop.builder);
        if (partition(flat, assumed, liveness, workshop) === false) throw new Serial("it has another form");
      });
    const code = tryWith(partitionLoop, setting);
    if (!(code instanceof Serial)) return [...before, ...code, ...after];
    if (isHomeless || !this.passes.reshape) return this.leftSerial(loop, code, place);

    for (const partition of [partitionSweep, partitionFlatGrid]) {
      const rescued = tryWith(partition, setting);
      if (!(rescued instanceof Serial)) return rescued;
    }
    const scan = tryWith(fetchForScan, setting);
    if (!(scan instanceof Serial)) {
      this.serialLoops.set(loop.origin, code.reason);
      return scan;
    }
    const apart = place.failed ? [] : planesOf(flat, setting);
    const guarded = apart.length > 0 ? tryWith(partitionLoop, { ...setting, apart }) : code;
    if (guarded instanceof Serial) return this.leftSerial(loop, code, place);
    const condition = apart.map(([a, b]) => binary("/=", a, b)).reduce((a, b) => binary("and", a, b));
    const otherwise = [this.inBodies(loop, { ...place, failed: condition })];
    return { kind: "if", origin: loop.origin, condition, body: guarded, otherwise };
  }

  private leftSerial(statement: NormalStatement, { reason }: Serial, place: Place): NormalStatement {
    this.serialLoops.set(statement.origin, place.failed ? `unless ${spell(place.failed)}, ${reason}` : reason);
    return this.inBodies(statement, place);
  }

  private inBodies(statement: NormalStatement, place: Place): NormalStatement {
    return withBodies(statement, (inner) => this.lower(inner, place));
  }

  private attempt({ origin }: NormalStatement, work: (workshop: Workshop) => void): NormalStatement[] | Serial {
    const { versions, passes } = this;
    const builder = new Builder(this.context, origin);
    try {
      work({ classifier: this.classifierAt(origin), versions, builder, passes });
      return builder.finish();
    } catch (thrown) {
      if (thrown instanceof Serial) return thrown;
      throw thrown;
    }
  }

  private livenessAfter(loop: DoLoop, { path, procedure }: Place): Liveness {
    const { options, program, context } = this;
    const ignoring = (ignored: NormalStatement | undefined): Liveness["isLive"] =>
      memoised(
        (variable: Variable) =>
          options.arrays?.some((name) => name.toLowerCase() === variable.name) ||
          isLiveAfter(variable, path, procedure, procedure === program.main, context.usage, ignored),
      );
    return { isLive: ignoring(undefined), isLiveElsewhere: ignoring(loop) };
  }

  private usesMapped(body: readonly NormalStatement[]): boolean {
    return designatorsOfBody(body).some((each) => this.context.mappings.has(root(each)));
  }
}

function memoised<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key) as Value;
  };
}
