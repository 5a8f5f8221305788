// The main procedure of a cycle module, and what every module does when it is activated.

import { Activation, Frame, Phase } from "../../../assembly/rpg/abi.ts";
import { activation, Code, type Emit, frame } from "../ir/code.ts";
import { i32, i64 } from "../ir/expression.ts";
import type { Position } from "../position.ts";
import { emitCondition } from "../semantics/text.ts";
import { checkCalculations } from "./calculations.ts";
import { entryListOf, entryMoves } from "./declarations/entry-list.ts";
import { placeReturnPoints } from "./error-subroutines.ts";
import { indicator } from "./indicators.ts";
import { closeFile, openImplicitly } from "./operations/file-transfer.ts";
import { runSubroutine } from "./operations/subroutines.ts";
import { emitStartups } from "./routine.ts";
import type { ModuleState, Scope } from "./scope.ts";
import { countParameters } from "./status-structures.ts";
import type { ModuleSyntax } from "./syntax/ast.ts";

/** The numbers of the procedures that every module has. Subprocedures follow the last that it has. */
export enum Standard {
  Activate,
  InitializeGlobals,
  Main,
}

const phase = activation(Activation.Phase);

export function emitInitializers(module: ModuleState, at: Position, hasCycle: boolean): void {
  const globals = new Code(module.code, module.name, at);
  emitStartups(globals, module.globals.variables);
  globals.store(phase, Phase.Initialized);
  globals.finish(Standard.InitializeGlobals);

  const code = new Code(module.code, module.name, at);
  emitStartups(code, [...module.statics.variables, ...module.statics.saves]);
  code.call({ kind: "own", procedure: Standard.InitializeGlobals }, []);
  if (!hasCycle) {
    emitStartups(code, module.globals.saves);
    openImplicitly(code, module.files);
  }
  code.finish(Standard.Activate);
}

/** On the first call, and after *INLR: fresh variables, open files, *INZSR. */
function emitStart(code: Code, { module, routine }: Scope, at: Position, enter?: Emit): void {
  code.statement(at);
  code.when(i32.equal(i32.load(phase), Phase.Ended), () =>
    code.call({ kind: "own", procedure: Standard.InitializeGlobals }, []),
  );
  code.armCleanup();
  countParameters(code, module);
  enter?.(code);
  code.when(i32.equal(i32.load(phase), Phase.Initialized), () => {
    openImplicitly(code, module.files);
    code.store(phase, Phase.Started);
    const initialization = routine.subroutines.get("*INZSR");
    if (initialization) runSubroutine(code, initialization);
    emitStartups(code, module.globals.saves);
  });
}

/** Checks the main calculations, and gives the way to emit the main procedure. */
export function checkCycle({ main, start }: ModuleSyntax, scope: Scope, receive: Emit): () => void {
  const { module, routine } = scope;
  const calculations = checkCalculations(main.calculations, scope);
  const at = main.calculations[0]?.at ?? start;
  if (
    !routine.hasReturn &&
    !module.indicators.has("LR") &&
    !module.indicators.has("RT") &&
    !module.report.failed
  ) {
    module.report.error(
      at,
      "noWayToEnd",
      "the program has no way to end",
      "set *INLR on, or RETURN",
    );
  }
  const entry = module.report.attempt(() => entryMoves(entryListOf(main) ?? [], scope));
  const [lastRecord, returns] = ["LR", "RT"].map((name) => indicator(name, at, module));

  return () => {
    const { code } = routine;
    receive(code);
    entry?.receive(code);
    emitStart(code, scope, at, entry?.enter);
    // With no file to drive it, the cycle repeats the calculations until one of these is on.
    const cycle = code.beginLoop();
    placeReturnPoints(routine, "*DETC");
    calculations.main(code);
    placeReturnPoints(routine, "*DETL", "*GETIN", "*TOTC", "*TOTL", "*OFL");
    code.statement(at);
    code.jumpIf(
      i32.or(emitCondition(code, lastRecord), emitCondition(code, returns)),
      routine.returning,
    );
    code.closeLoop(cycle);
    calculations.rest(code);

    code.place(routine.returning);
    entry?.leave(code);
    code.statement(at);
    // For the LR indicator of CALL and CALLB.
    code.store(
      i32.add(i32.load(frame(Frame.Caller)), Frame.Returned),
      i64.fromUnsigned(emitCondition(code, lastRecord)),
    );
    const cancelled = code.beginCleanup();
    code.statement(at);
    code.when(i32.or(i32.load(cancelled), emitCondition(code, lastRecord)), () => {
      code.store(phase, Phase.Ended);
      for (const file of module.files) closeFile(code, file, i32.load(cancelled));
    });
    code.finish(Standard.Main);
  };
}
