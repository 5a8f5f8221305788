// The table of operation codes.
import { notBuilt } from "../../report.ts";
import { ASSIGNMENT_OPERATIONS } from "./assignments.ts";
import { BRANCH_OPERATIONS } from "./branches.ts";
import { CALL_OPERATIONS } from "./calls.ts";
import { DISPLAY_OPERATIONS } from "./display.ts";
import { EXCEPTION_OPERATIONS } from "./exceptions.ts";
import { FILE_OPERATIONS } from "./files.ts";
import { GROUP_OPERATIONS, openGroup } from "./groups.ts";
import { LOOP_OPERATIONS } from "./loops.ts";
import type { Operation } from "./operation.ts";
import { STORAGE_OPERATIONS } from "./storage.ts";
import { SUBROUTINE_OPERATIONS } from "./subroutines.ts";

export const BUILT_OPERATIONS: ReadonlyMap<string, Operation> = new Map(
  [
    ASSIGNMENT_OPERATIONS,
    BRANCH_OPERATIONS,
    CALL_OPERATIONS,
    DISPLAY_OPERATIONS,
    EXCEPTION_OPERATIONS,
    FILE_OPERATIONS,
    GROUP_OPERATIONS,
    LOOP_OPERATIONS,
    STORAGE_OPERATIONS,
    SUBROUTINE_OPERATIONS,
  ].flatMap(Object.entries),
);

const withRelations = (stem: string): string[] =>
  ["EQ", "NE", "LT", "LE", "GT", "GE"].map((relation) => stem + relation);

/** IBM's other operation codes, by how they are written. They are parsed, and refused by name. */
const UNBUILT_FREE =
  "ACQ CHAIN COMMIT DELETE DUMP EXCEPT EXFMT FORCE IN NEXT OUT POST READC READE READP READPE REL ROLBK SETGT SETLL TEST UNLOCK UPDATE".split(
    " ",
  );
const UNBUILT_EXTENDED =
  "DATA-GEN DATA-INTO ON-EXCP SND-MSG WHEN-IN WHEN-IS XML-INTO XML-SAX".split(" ");
const UNBUILT_FIXED = [
  ..."ADD ADDDUR ALLOC BITOFF BITON CAB CALL CALLB CAS CAT CHECK CHECKR COMP DEFINE DIV DO ENDCS EXTRCT GOTO KFLD KLIST LOOKUP".split(
    " ",
  ),
  ..."MHHZO MHLZO MLHZO MLLZO MOVE MOVEA MOVEL MULT MVR OCCUR PARM PLIST REALLOC SCAN SETOFF SETON SHTDN SQRT SUB SUBDUR SUBST".split(
    " ",
  ),
  ..."TAG TESTB TESTN TESTZ TIME XFOOT XLATE Z-ADD Z-SUB".split(" "),
  ...["AND", "OR", "CAB", "CAS", "IF", "DOU", "DOW", "WHEN"].flatMap(withRelations),
];

function unbuilt(syntax: Pick<Operation, "syntax" | "free">): Operation {
  const check: Operation["check"] = (opener, scope) => {
    // Its group is opened all the same, so that the end of it is no second error.
    const ender = /^IF/.test(opener.opcode)
      ? "ENDIF"
      : /^DO/.test(opener.opcode)
        ? "ENDDO"
        : undefined;
    const [label, nothing] = [scope.routine.code.label(), () => () => {}];
    if (ender)
      openGroup(scope, {
        opener,
        ender,
        loop: { leave: label, iterate: label },
        divide: nothing,
        close: nothing,
      });
    return notBuilt(opener.at, opener.opcode);
  };
  return {
    ...syntax,
    extenders: "ADEHMNPRTZ",
    optional: ["factor1", "factor2", "result"],
    resulting: ["high", "low", "equal"],
    structural: true,
    check,
  };
}

export const OPERATIONS: ReadonlyMap<string, Operation> = new Map([
  ...UNBUILT_FREE.map((code): [string, Operation] => [
    code,
    unbuilt({ syntax: "factors", free: ["factor1", "factor2", "result"] }),
  ]),
  ...UNBUILT_EXTENDED.map((code): [string, Operation] => [code, unbuilt({ syntax: "sequence" })]),
  ...[...UNBUILT_FIXED, "EXEC SQL"].map((code): [string, Operation] => [
    code,
    unbuilt({ syntax: "factors" }),
  ]),
  ...BUILT_OPERATIONS,
]);
