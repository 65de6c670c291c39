import { RuntimeError } from "../fortran/errors.ts";
import type { Node } from "../node.ts";
import type { StatementTraffic } from "../schedules/traffic.ts";
import { Group } from "./groups.ts";
import { Team } from "./team.ts";

/** The name under which `--stats` lists all that handwritten code sends. */
const TRAFFIC_FILE = "hpfc/spmd";

/**
 * What the HPspmd layer knows on one node. The program's handle, and each group and array, has it as
 * `context`, so a function reaches the node and the active group through any such argument.
 */
export class Context {
  readonly everyone: Group;
  readonly traffic: StatementTraffic;
  /** The nodes that are running this part of the program. `on`, `at` and `overall` narrow it. */
  active: Group;
  /** Set once the node passes messages. */
  atEnd: (() => void) | undefined;
  private readonly teams = new Map<string, Team>();

  constructor(readonly node: Node) {
    // First, or the node would take the site below for a sign that the program is a compiled one.
    node.handwritten = this;
    this.everyone = new Group(this, node.everyone);
    this.active = this.everyone;
    this.traffic = node.sites(TRAFFIC_FILE)(0).traffic;
  }

  /** The active group as a machine of its own, on which any schedule can run. */
  get team(): Team {
    const key = `${this.active.nodes}`;
    const team = this.teams.get(key) ?? new Team(this.node, this.active.nodes, this.traffic);
    this.teams.set(key, team);
    return team;
  }

  activate<Result>(group: Group, body: () => Result): Result {
    const outer = this.active;
    this.active = group;
    try {
      return body();
    } finally {
      this.active = outer;
    }
  }

  /** For a fault that other nodes may not have. */
  fail(problem: string): never {
    throw new RuntimeError(`on node ${this.node.rank}, ${problem}`);
  }
}

/** Handwritten code and HPF may call each other to any depth, and all of it shares one. */
export function contextOf(node: Node): Context {
  return node.handwritten ?? new Context(node);
}
