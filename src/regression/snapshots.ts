// Holding a program's node program and its communication against their snapshots.
import { rmSync } from "node:fs";
import { basename } from "node:path";
import { writeAtomically, writing } from "../api/files.ts";
import { perform } from "../api/large-stack.ts";
import { isNodeProgramFile, readSources } from "../api/sources.ts";
import { counted } from "../explain/words.ts";
import { communicationByLine } from "./communication.ts";
import { difference } from "./difference.ts";
import type { Fault } from "./fault.ts";
import { changesTheRun } from "./options.ts";
import type { Runs } from "./runs.ts";
import {
  communicationSnapshot,
  existingSnapshots,
  hasSnapshotsNearby,
  nodeProgramSnapshot,
  readSnapshot,
  SNAPSHOT_VERSION,
  type SnapshotKind,
  snapshotName,
} from "./snapshot-files.ts";
import type { Subject } from "./subject.ts";
import type { SnapshotState, TestOptions } from "./types.ts";

export interface Verdict {
  readonly faults: readonly Fault[];
  readonly snapshots: SnapshotState;
}

interface Snapshot {
  readonly kind: SnapshotKind;
  readonly name: string;
  /** What it records, for messages. */
  readonly topic: string;
  readonly text: string;
}

/** The fewest that make a grid of two dimensions. */
const USUAL_NODES = 4;

export function usesSnapshots(options: TestOptions): boolean {
  return options.snapshots !== "ignore" && !changesTheRun(options);
}

export async function checkSnapshots(subject: Subject, runs: Runs, options: TestOptions): Promise<Verdict> {
  if (!usesSnapshots(options) || isNodeProgramFile(subject.sources[0])) return { faults: [], snapshots: "unused" };
  const isWanted = options.update || options.snapshots === "require" || hasSnapshotsNearby(subject.path);
  if (!isWanted) return { faults: [], snapshots: "absent" };
  const fresh = await takeSnapshots(subject, runs);
  const foreign = fresh.flatMap(faultOfVersion);
  if (foreign.length > 0) return { faults: foreign, snapshots: "unused" };
  const changed = fresh.filter(({ name, text }) => readSnapshot(name)?.text !== text);
  if (!options.update || changed.length === 0) return { faults: changed.map(faultOfChange), snapshots: "compared" };
  writeAtomically(changed.map(({ name, text }) => ({ name, bytes: Buffer.from(text) })));
  return { faults: [], snapshots: "written" };
}

/** For a program that is meant to fail, and so has no use for snapshots. */
export function checkNoSnapshots({ path }: Subject, options: TestOptions): Verdict {
  return checkOrphans(usesSnapshots(options) ? existingSnapshots(path) : [], options);
}

export function checkOrphans(names: readonly string[], { update }: TestOptions): Verdict {
  if (update && names.length > 0) {
    for (const name of names) writing(name, () => rmSync(name, { force: true }));
    return { faults: [], snapshots: "removed" };
  }
  const summary = (name: string): string => `${basename(name)} belongs to no program that runs; --update removes it`;
  return { faults: names.map((name) => ({ check: "orphan", summary: summary(name) })), snapshots: "unused" };
}

/** The node count comes from the program alone, so that no option and no machine changes a snapshot. */
async function takeSnapshots({ path, sources, options, markers }: Subject, runs: Runs): Promise<Snapshot[]> {
  const { suggestedNodes, typescript } = runs.program;
  const ownCount = suggestedNodes === "all" || suggestedNodes === 1 ? USUAL_NODES : suggestedNodes;
  const nodes = markers.nodes ? Math.max(...markers.nodes) : ownCount;
  const traffic = await runs.trafficOn(nodes);
  const { explained } = await perform("explain", readSources(sources, { ...options, nodes }));
  const lines = communicationByLine(explained?.explanation.statements ?? [], traffic);
  const snapshot = (kind: SnapshotKind, topic: string, text: string) => ({
    kind,
    name: snapshotName(path, kind),
    topic,
    text,
  });
  return [
    snapshot("communication", `the communication on ${counted(nodes, "node")}`, communicationSnapshot(nodes, lines)),
    snapshot("node-program", "the node program", nodeProgramSnapshot(typescript)),
  ];
}

/** A file that this release cannot read is not its to overwrite. */
function faultOfVersion({ kind, name }: Snapshot): Fault[] {
  const stored = readSnapshot(name);
  if (!stored) return [];
  const { version } = stored;
  if (version === undefined) return [{ check: kind, summary: `${basename(name)} is not a snapshot; move it away` }];
  if (version <= SNAPSHOT_VERSION) return [];
  return [{ check: kind, summary: `${basename(name)} has version ${version}, which needs a newer hpfc` }];
}

function faultOfChange({ kind, name, topic, text }: Snapshot): Fault {
  const stored = readSnapshot(name);
  if (!stored) return { check: kind, summary: `${basename(name)} is missing; --update writes it` };
  return {
    check: kind,
    summary: `${topic} differs from its snapshot; if that is meant, --update accepts it`,
    detail: difference({ label: basename(name), text: stored.text }, { label: "now", text }),
  };
}
