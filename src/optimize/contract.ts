// A statement that reads what it overwrites is two loops, with a temporary between them. This makes it one, and leaves
// it to the runtime to keep aside only the few columns that are still to be read.
import type { Mappings } from "../mapping/mapping.ts";
import { allocates } from "../normalize/builder.ts";
import { sameType } from "../semantics/build.ts";
import type { Assignment, Expression, Variable } from "../semantics/tree/index.ts";
import { isControl, mapBodies, mapProgram, rootOf, statementsIn } from "../semantics/walk.ts";
import type { Kernel } from "../spmd/kernel.ts";
import type { KernelCall, LoopReference, NodeProgram, NodeStatement } from "../spmd/tree.ts";
import { sameExpression } from "../symbolic/equality.ts";

export function contract(program: NodeProgram): NodeProgram {
  /** The kernels that change, and undefined for those that go. */
  const replaced = new Map<Kernel, Kernel | undefined>();
  const inList = (list: readonly NodeStatement[]): NodeStatement[] => {
    const result: NodeStatement[] = [];
    for (const statement of list) {
      const [declaration, computing] = result.slice(-2);
      const joined = computing && joinedCall(declaration, computing, statement, program.mappings);
      if (joined) {
        replaced.set((computing as KernelCall).kernel as Kernel, joined.kernel as Kernel);
        replaced.set((statement as KernelCall).kernel as Kernel, undefined);
        result.splice(-2, 2, joined);
      } else result.push(...inStatement(statement));
    }
    return result;
  };
  const inStatement = (statement: NodeStatement): readonly NodeStatement[] => {
    if (!isControl(statement)) return [statement];
    const before = replaced.size;
    const inner = mapBodies(statement, inList);
    const heldOnlyThat = statement.kind === "block" && isPlain(statement) && replaced.size > before;
    return heldOnlyThat && inner.kind === "block" && !inner.body.some(allocates) ? inner.body : [inner];
  };
  const contracted = mapProgram(program, inList);
  const kernels = program.kernels.flatMap((each) => (replaced.has(each) ? (replaced.get(each) ?? []) : each));
  return { ...program, ...contracted, kernels };
}

/** Whether it is only there to free the temporaries of one statement. */
function isPlain(block: Extract<NodeStatement, { kind: "block" }>): boolean {
  return !("twin" in block) && !block.construct && block.body.some(({ kind }) => kind === "declare");
}

function joinedCall(
  declaration: NodeStatement,
  computing: NodeStatement,
  storing: NodeStatement,
  mappings: Mappings,
): KernelCall | undefined {
  if (declaration.kind !== "declare" || computing.kind !== "kernelCall" || storing.kind !== "kernelCall")
    return undefined;
  const { kernel, references, indices } = computing;
  if (!("name" in kernel) || !("name" in storing.kernel) || !storing.source.commits || indices.length === 0)
    return undefined;
  const isSaved = ({ array }: LoopReference): boolean => array !== undefined && rootOf(array) === declaration.symbol;
  const { target, value } = [...statementsIn(storing.source.body)].findLast(
    ({ kind }) => kind === "assignment",
  ) as Assignment;
  const [position, stored] = [references.findIndex(isSaved), storing.references.find((each) => isOf(each, target))];
  if (position < 0 || !stored || !sameType(target.type, value.type) || !isRegular(stored, indices.length))
    return undefined;
  // The runtime looks for the target in the home's place, or right after a home that is everywhere.
  const isMapped = mappings.has(rootOf(target) as Variable);
  if (position !== (references[0].array ? 0 : 1) || (isMapped && stored.role !== "home")) return undefined;
  if (computing.masked && !isMapped) return undefined;
  const operands = kernel.operands.with(position, { ...kernel.operands[position], spacing: undefined });
  return {
    ...computing,
    references: references.with(position, { ...stored, role: references[position].role }),
    kernel: { ...kernel, operands },
    overwrites: true,
  };
}

function isOf({ array }: LoopReference, element: Expression): boolean {
  return element.kind === "subscripted" && sameExpression(array, element.base);
}

/** Whether each index moves it along one dimension, without wrapping. */
function isRegular({ subscripts }: LoopReference, indices: number): boolean {
  const moving = subscripts.filter((each) => each.kind === "affine");
  return (
    subscripts.every(({ kind }) => kind !== "computed") &&
    moving.every(({ circle, scale }) => !circle && scale.value()) &&
    moving.length === indices &&
    new Set(moving.map(({ index }) => index)).size === indices
  );
}
