// The operations that reach into the program cycle: EXCEPT and FORCE.
import type { Emit } from "../../ir/code.ts";
import { refuse } from "../../report.ts";
import { fileNamed, nameIn, type Scope } from "../scope.ts";
import type { Calculation } from "../syntax/ast.ts";
import { factor, type Operations } from "./operation.ts";

function except({ factor2, at }: Calculation, scope: Scope): Emit {
  const name = factor2 ? nameIn(factor2, "exception output") : "";
  return (
    scope.module.records?.excepting(name, scope) ??
    refuse(
      factor2?.at ?? at,
      "undefinedName",
      `there is no exception output ${name ? `named ${name}` : "without a name"}`,
    )
  );
}

function force(calculation: Calculation, scope: Scope): Emit {
  const node = factor(calculation, "factor2");
  const file = fileNamed(node, scope);
  return (
    scope.module.records?.cycleFiles?.forcing(file) ??
    refuse(node.at, "fileUsage", "FORCE needs a primary or secondary file")
  );
}

export const CYCLE_OPERATIONS: Operations = {
  EXCEPT: { syntax: "factors", free: ["factor2"], optional: ["factor2"], check: except },
  FORCE: { syntax: "factors", free: ["factor2"], required: ["factor2"], check: force },
};
