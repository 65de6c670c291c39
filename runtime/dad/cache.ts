/** Enough for a statement that alternates between colours, or between the levels of a multigrid. */
const FIRST_CAPACITY = 24;

/** A statement that goes round a longer cycle, as over the planes of a wavefront, gets room for up to this many. */
const LONGEST_CYCLE = 512;

/** After so many misses in a row, a statement is taken to meet nothing twice, until it is seen to. */
const FUTILE = 3 * FIRST_CAPACITY;

/**
 * The schedules that one statement has built lately. Building one involves no other node, so the
 * nodes need not agree on what they have kept.
 */
export class ScheduleCache {
  private readonly entries: { readonly key: readonly unknown[]; readonly schedule: unknown }[] = [];
  private readonly hashes: number[] = [];
  private readonly kept = new Map<string, unknown>();
  private capacity = FIRST_CAPACITY;
  private next = 0;
  private latest = 0;
  /** Since an older entry was last of use. */
  private misses = 0;
  /** For Brent's cycle detection: the key of an earlier miss, and how many misses ago that was. */
  private landmark: { readonly key: readonly unknown[]; misses: number; readonly patience: number } | undefined;

  /** For what must never be dropped. */
  keep<Value>(name: string, build: () => Value): Value {
    if (!this.kept.has(name)) this.kept.set(name, build());
    return this.kept.get(name) as Value;
  }

  /** The key starts with the class of the schedule, and lists all that it depends on. */
  find<Schedule>(key: readonly unknown[], build: () => Schedule): Schedule {
    const { entries, hashes, latest } = this;
    if (latest < entries.length && sameKey(entries[latest].key, key)) return entries[latest].schedule as Schedule;
    const hash = hashOf(key);
    for (let k = hashes.indexOf(hash); k >= 0; k = hashes.indexOf(hash, k + 1)) {
      if (!sameKey(entries[k].key, key)) continue;
      this.latest = k;
      this.misses = 0;
      return entries[k].schedule as Schedule;
    }
    const schedule = build();
    this.noteMiss(key);
    if (++this.misses === FUTILE && this.capacity === FIRST_CAPACITY) this.shrink();
    this.latest = entries.length < this.capacity ? entries.length : this.next++ % this.capacity;
    entries[this.latest] = { key, schedule };
    hashes[this.latest] = hash;
    return schedule;
  }

  /** What is kept for long gets into the part of the engine's heap that is seldom collected. */
  private shrink(): void {
    this.entries.length = this.hashes.length = 0;
    this.capacity = 1;
  }

  private noteMiss(key: readonly unknown[]): void {
    const { landmark } = this;
    if (landmark) landmark.misses++;
    if (landmark && sameKey(landmark.key, key)) {
      this.capacity = Math.min(LONGEST_CYCLE, Math.max(2 * this.capacity, FIRST_CAPACITY, landmark.misses));
      this.misses = 0;
    } else if (landmark && landmark.misses < landmark.patience) return;
    this.landmark = { key, misses: 0, patience: Math.min(LONGEST_CYCLE, 2 * (landmark?.patience ?? FIRST_CAPACITY)) };
  }
}

/** Of its numbers alone. */
function hashOf(key: readonly unknown[]): number {
  let hash = 0;
  for (let k = 0; k < key.length; k++) {
    const part = key[k];
    if (typeof part === "number") hash = (hash * 31 + part) & 0xffffff;
  }
  return hash;
}

function sameKey(a: readonly unknown[], b: readonly unknown[]): boolean {
  if (a.length !== b.length) return false;
  for (let k = 0; k < a.length; k++) if (a[k] !== b[k]) return false;
  return true;
}
