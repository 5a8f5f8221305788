// Code that the compiler itself runs from several places, such as the output of an EXCEPT name.
// It becomes a subroutine of each procedure that needs it.
import type { Emit } from "../ir/code.ts";
import { i32 } from "../ir/expression.ts";
import { newSubroutine, runSubroutine } from "./operations/subroutines.ts";
import type { Scope } from "./scope.ts";

/** Gives the way to run it. `build` is called once for each name in a procedure. */
export function sharedCode(name: string, { routine }: Scope, build: () => Emit): Emit {
  let subroutine = routine.subroutines.get(` ${name}`);
  if (!subroutine) {
    const own = newSubroutine(routine.code);
    // No name of the program's starts with a blank.
    routine.subroutines.set(` ${name}`, own);
    const body = build();
    routine.appendices.push((code) => {
      const { mark } = code;
      code.subroutine = { name, callerSlot: own.caller.offset };
      code.place(own.entry);
      code.statement(code.at);
      code.holdScratch();
      body(code);
      code.dispatch(i32.load(own.returnTo));
      Object.assign(code, { subroutine: undefined, mark });
    });
    subroutine = own;
  }
  return (code) => runSubroutine(code, subroutine);
}
