// Runs each case on many random mappings. A node that finds a wrong value ends the run.
import { spmd } from "hpfc/spmd";
import { controlCases } from "./control.ts";
import { movementCases } from "./movement.ts";
import { reductionCases } from "./reductions.ts";
import { seeded } from "./support.ts";
import { windowCases } from "./windows.ts";

export default spmd((node) => {
  const rounds = Number(node.arguments[0]);
  for (const [name, check] of Object.entries({
    ...controlCases,
    ...movementCases,
    ...reductionCases,
    ...windowCases,
  })) {
    for (let seed = 1; seed <= rounds; seed++) {
      try {
        check(node, seeded(7919 * seed + name.length));
      } catch (error) {
        error.message = `${name}, seed ${seed}: ${error.message}`;
        throw error;
      }
    }
    node.print(`${name}: ${rounds} rounds`);
  }
});
