// What a student is working on. Links and saved work both hold it, so its fields are only ever added to.

export interface Work {
  readonly source: string;
  readonly input: string;
  readonly nodes: number;
}

/** Each node is a worker that reserves 4 GiB of address space, and browsers limit both. */
const MOST_NODES = 16;
export const USUAL_NODES = 4;

export function nodeCount(value: unknown): number {
  return typeof value === "number" && Number.isInteger(value) ? Math.min(MOST_NODES, Math.max(1, value)) : USUAL_NODES;
}

/** Undefined for what is not work at all. */
export function workOf(data: unknown): Work | undefined {
  const { source, input, nodes } = Object(data) as Record<keyof Work, unknown>;
  if (typeof source !== "string") return undefined;
  return { source, input: typeof input === "string" ? input : "", nodes: nodeCount(nodes) };
}
