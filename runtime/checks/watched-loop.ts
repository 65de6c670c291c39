// One run of a loop whose accesses are logged. An access to a dummy argument is logged as one to its actual.
import { elementsOf, partsOf, Section } from "./elements.ts";
import { AccessLog, type LoggedAccess } from "./interference.ts";

/** The loop's own name for an element of an argument; undefined if that is no part of a watched variable. */
type Naming<Element> = (element: Element) => string | undefined;

export class WatchedLoop {
  readonly log = new AccessLog();
  /** The iteration that is running, for the procedures that it calls. */
  iteration: string | undefined;
  /** By dummy: the actuals of the call that is about to be made, whose elements are known by position. */
  private readonly passed = new Map<string, Naming<number>>();
  private readonly dummies = new Map<string, Naming<string>>();

  constructor(private readonly scratch: readonly string[]) {}

  /** The `element` may be a section. */
  record(access: LoggedAccess): void {
    for (const each of elementsOf(access.element)) {
      const element = this.ownNameOf(each);
      if (element === undefined) continue;
      const isScratch = access.kind === "stores" && this.scratch.includes(partsOf(element).variable);
      this.log.record({ ...access, element, kind: isScratch ? "overwrites" : access.kind });
    }
  }

  /** A call that was prepared for may not have been made, at least on this node. */
  forgetActuals(): void {
    this.passed.clear();
  }

  /** `start` is the element of the actual at which a sequence begins. */
  pass(dummy: string, actual: string, start?: string): void {
    const section = new Section(actual);
    const skipped = start === undefined ? 0 : section.positionOf(partsOf(start).subscripts);
    this.passed.set(dummy, (position) => this.ownNameOf(section.elementAt(skipped + position)));
  }

  /** `whole` is the dummy with its bounds. */
  take(whole: string): void {
    const { variable } = partsOf(whole);
    const [section, actual] = [new Section(whole), this.passed.get(variable)];
    this.passed.delete(variable);
    this.dummies.set(variable, (element) => {
      const { subscripts, rest } = partsOf(element);
      return actual?.(section.positionOf(subscripts))?.concat(rest);
    });
  }

  private ownNameOf(element: string): string | undefined {
    const naming = this.dummies.size > 0 && this.dummies.get(partsOf(element).variable);
    return naming ? naming(element) : element;
  }
}
