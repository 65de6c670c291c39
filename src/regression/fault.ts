import type { RunOptions } from "../api/options.ts";
import { counted } from "../explain/words.ts";
import type { TestFailure } from "./types.ts";

/** One of the runs of a program. */
export interface Setting {
  readonly nodes: number;
  readonly kernels: NonNullable<RunOptions["kernels"]>;
}

/** A failure as a check finds it, before it has its command. */
export interface Fault extends Pick<TestFailure, "check" | "summary"> {
  readonly detail?: string;
  /** The run that showed it, if a run did. */
  readonly setting?: Setting;
}

/** A fault after which nothing more can be learnt of the program. */
export class FatalFault extends Error {
  constructor(readonly fault: Fault) {
    super(fault.summary);
  }
}

export function describeSetting({ nodes, kernels }: Setting): string {
  return `on ${counted(nodes, "node")} with ${kernels} kernels`;
}
