// The structures and constants of Open Access. The member QRNOPENACC is written from these tables,
// and the system finds its subfields by them.
import { alignUp } from "../ir/module.ts";
import {
  alignmentOf,
  char,
  describeType,
  INDICATOR,
  INT10,
  numeric,
  POINTER,
  sizeOf,
  type Type,
  UNS10,
} from "../semantics/types.ts";

/** A name that is empty is a gap. */
type Row = [names: string, type: Type | "QrnObject_T"];

export interface Layout {
  size: number;
  subfields: Map<string, { offset: number; type: Type; declared: string }>;
}

const BYTE = numeric("uns", 3);
const OBJECT_SIZE = 20;

function layout(...rows: Row[]): Layout {
  const subfields: Layout["subfields"] = new Map();
  let end = 0;
  for (const [names, given] of rows) {
    const type = typeof given === "string" ? char(OBJECT_SIZE) : given;
    const declared = typeof given === "string" ? `LIKEDS(${given})` : describeType(type);
    for (const name of names.split(" ")) {
      const offset = alignUp(end, alignmentOf(type));
      if (name !== "") subfields.set(name, { offset, type, declared });
      end = offset + sizeOf(type);
    }
  }
  return { size: end, subfields };
}

export const LAYOUTS = {
  QrnObject_T: layout(["name library", char(10)]),
  QrnPrtctl_T: layout([
    "spaceBefore spaceAfter skipBefore skipAfter currLine",
    numeric("zoned", 3),
  ]),
  QrnRecordLevel_T: layout(["record", char(10)], ["level", char(13)]),
  QrnNameValue_T: layout(
    ["externalName", char(10)],
    ["dataType numericDefinedLen decimals dtzFormat", BYTE],
    ["dtSeparator", char(1)],
    ["input output isNullCapable hasNullValue", INDICATOR],
    ["", char(13)],
    ["valueLenBytes valueMaxLenBytes", UNS10],
    ["valueCcsid", INT10],
    ["value", POINTER],
    ["", POINTER],
  ),
  QrnOpenAccess_T: layout(
    ["structLen", UNS10],
    ["", char(4)],
    ["parameterFormat", char(8)],
    [
      "userArea stateInfo recordLevels inputBuffer inputNullMap outputBuffer outputNullMap",
      POINTER,
    ],
    ["namesValues key keyNullMap keyNamesValues indara prtctl", POINTER],
    ["openFeedback ioFeedback deviceFeedback", POINTER],
    ["", char(48)],
    ["externalFile", "QrnObject_T"],
    ["externalMember", char(10)],
    ["compileFile", "QrnObject_T"],
    ["recordName", char(10)],
    ["", char(20)],
    ["rpgOperation", UNS10],
    ["rpgStatus", INT10],
    ["inputBufferLen inputNullMapLen outputBufferLen outputNullMapLen keyLen keyNullMapLen", UNS10],
    ["inputDataLen openFeedbackLen ioFeedbackLen deviceFeedbackLen", UNS10],
    ["numKeys rrn formLen formOfl sln alphaCcsids", UNS10],
    ["", char(8)],
    ["functionKey", BYTE],
    ["externallyDescribed keyedFile blocked eof found equal printerOverflow", INDICATOR],
    ["inputWithLock useNamesValues isSubfile", INDICATOR],
    ["", char(3)],
    ["canHandleCcsids commit", INDICATOR],
    ["rpgDevice", char(1)],
    ["", char(31)],
  ),
};

export const PARAMETER_FORMAT = "ROIO0100";
/** Each of these lists is numbered from 1. */
export const OPERATIONS = [
  ...[
    "OPEN",
    "POSITION_START",
    "POSITION_END",
    "READ",
    "READC",
    "READE",
    "READP",
    "READPE",
    "CHAIN",
  ],
  ...["EXFMT", "SETGT", "SETLL", "UNLOCK", "UPDATE", "WRITE", "DELETE", "FEOD", "CLOSE"],
  ...["DELETE_CURRENT", "READE_CURRENT", "READPE_CURRENT"],
];
export const DATA_TYPES = [
  ...["Alpha", "AlphaVarying", "Ucs2", "Ucs2Varying", "Dbcs", "DbcsVarying", "Indicator"],
  ...["Decimal", "Integer", "Unsigned", "Float", "Date", "Time", "Timestamp"],
];
export const MOMENT_FORMATS = ["ISO", "USA", "EUR", "JIS", "YMD", "MDY", "DMY", "JUL", "HMS"];
export const FUNCTION_KEYS = 24;
/** These are numbered from FIRST_SPECIAL_KEY, and give the status that is 1000 more. */
export const SPECIAL_KEYS = ["PRINT", "ROLLUP", "ROLLDOWN", "CLEAR", "HELP", "HOME"];
export const FIRST_SPECIAL_KEY = 121;
export const DEVICE_LETTERS = { Database: "D", Printer: "P", UserInterface: "U" };

function numbered(prefix: string, names: string[], first = 1): string[] {
  return names.map((name, index) => `DCL-C ${prefix}_${name} ${first + index};`);
}

function template([name, { size, subfields }]: [string, Layout]): string[] {
  const members = [...subfields].map(
    ([subfield, { offset, declared }]) => `  DCL-SUBF ${subfield} ${declared} POS(${offset + 1});`,
  );
  // IBM's guide and its member differ on the name of the first subfield.
  if (subfields.has("structLen")) members.push("  DCL-SUBF length UNS(10) POS(1);");
  return [`DCL-DS ${name} QUALIFIED TEMPLATE LEN(${size});`, ...members, "END-DS;"];
}

function list(name: string, subfield: string, element: string): string[] {
  return [
    `DCL-DS ${name} QUALIFIED TEMPLATE;`,
    "  num INT(10);",
    `  ${subfield} LIKEDS(${element}) DIM(32767);`,
    "END-DS;",
  ];
}

export function openAccessMember(): string {
  const keys = Array.from({ length: FUNCTION_KEYS }, (_, index) =>
    String(index + 1).padStart(2, "0"),
  );
  return [
    ...["**FREE", "/IF DEFINED(QRNOPENACC)", "/EOF", "/ENDIF", "/DEFINE QRNOPENACC"],
    `DCL-C ${PARAMETER_FORMAT} '${PARAMETER_FORMAT}';`,
    ...numbered("QrnOperation", OPERATIONS),
    ...numbered("QrnDatatype", DATA_TYPES),
    ...numbered("QrnDatatype", ["Unicode", "UnicodeVarying"], DATA_TYPES.indexOf("Ucs2") + 1),
    ...numbered("QrnDtzFormat", MOMENT_FORMATS),
    ...numbered("QrnFunctionKey", ["None", ...keys], 0),
    ...numbered("QrnFunctionKey", SPECIAL_KEYS, FIRST_SPECIAL_KEY),
    ...numbered("QrnCcsids", ["JOB", "FILE", "N_A"], 0),
    ...Object.entries(DEVICE_LETTERS).map(
      ([name, letter]) => `DCL-C QrnDevice_${name} '${letter}';`,
    ),
    ...Object.entries(LAYOUTS).flatMap(template),
    ...list("QrnRecordLevels_T", "levels", "QrnRecordLevel_T"),
    ...list("QrnNamesValues_T", "field", "QrnNameValue_T"),
  ].join("\n");
}
