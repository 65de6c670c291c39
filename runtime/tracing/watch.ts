// Puts a stopwatch around each call that a node program makes for a statement. The calls are wrapped from
// outside, and only in a run that is recorded, so that no other run pays for it.

import type { Extrinsics } from "../extrinsics/calls.ts";
import type { Backlog } from "../loops/backlog.ts";
import { Inspection } from "../loops/irregular/inspection.ts";
import type { ParallelLoop } from "../loops/parallel-loop.ts";
import type { Reference } from "../loops/references.ts";
import type { Task } from "../loops/task.ts";
import { Site } from "../site.ts";
import type { Recorder } from "./recorder.ts";

type Call = (...actuals: unknown[]) => unknown;
type Wrap = (call: Call) => Call;

export class Watcher {
  private readonly inspections = new WeakSet<Inspection>();

  constructor(private readonly recorder: Recorder) {}

  watchSite(site: Site): void {
    this.recorder.numberOf(site.traffic);
    wrapMethods(site, ["broadcast", "forward", "copy"], this.chargedTo(site));
    wrapMethods(site, ["forall", "maskedForall"], (makeLoop) => (...actuals) => {
      const loop = makeLoop(...actuals) as ParallelLoop<Reference[]>;
      this.watchLoop(loop, site);
      return loop;
    });
  }

  /** A loop that has waited runs in the course of a later statement. */
  watchBacklog(backlog: Backlog): void {
    wrapMethods(
      backlog,
      ["runTask"],
      (run) => (task) => this.recorder.computing((task as Task).statement, () => run(task)),
    );
  }

  watchExtrinsics(extrinsics: Extrinsics): void {
    wrapMethods(extrinsics, ["local", "localThenRejoin", "serial"], (call) => this.chargedToFirstArgument(call));
  }

  /** A copy of a module whose functions take their site first. */
  watchModule<Module extends object>(module: Module): Module {
    const watched = Object.entries(module).map(([name, value]) => [
      name,
      typeof value === "function" ? this.chargedToFirstArgument(value) : value,
    ]);
    return Object.fromEntries(watched);
  }

  private watchLoop(loop: ParallelLoop<Reference[]>, site: Site): void {
    wrapMethods(loop, ["run", "later", "carry", "relay", "reduce"], this.chargedTo(site));
  }

  /** It outlasts the call that made it, and communicates on its own. */
  private watchInspection(inspection: Inspection, site: Site): void {
    if (this.inspections.has(inspection)) return;
    this.inspections.add(inspection);
    wrapMethods(inspection as Inspection & { execute: Call }, ["build", "execute"], this.chargedTo(site));
  }

  private chargedTo({ traffic }: Site): Wrap {
    return (call) =>
      (...actuals) =>
        this.recorder.computing(traffic, () => call(...actuals));
  }

  private chargedToFirstArgument(call: Call): Call {
    return (...actuals) => {
      const [site] = actuals;
      if (!(site instanceof Site)) return call(...actuals);
      const result = this.chargedTo(site)(call)(...actuals);
      if (result instanceof Inspection) this.watchInspection(result, site);
      return result;
    };
  }
}

function wrapMethods<Target extends object>(target: Target, names: readonly (keyof Target)[], wrap: Wrap): void {
  for (const name of names) Object.assign(target, { [name]: wrap((target[name] as Call).bind(target)) });
}
