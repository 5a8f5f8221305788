// The table of table functions, by schema and name.
import { INTEGER, LONGEST_LOB, type Row, varying } from "../../compiler/sql/values/types.ts";
import type { SystemTableFunction } from "./session.ts";
import { streamReader } from "./stream-files.ts";

function split([list, delimiter]: Row): Row[] {
  if (list === null || delimiter === null || list === "") return [];
  const elements =
    delimiter === "" ? [list as string] : (list as string).split(delimiter as string);
  return elements.map((element, index) => [index + 1, element]);
}

export const TABLE_FUNCTIONS: Record<string, SystemTableFunction | undefined> = {
  "QSYS2.IFS_READ": streamReader("job"),
  "QSYS2.IFS_READ_BINARY": streamReader("binary"),
  "QSYS2.IFS_READ_UTF8": streamReader("utf8"),
  "SYSTOOLS.SPLIT": {
    parameters: [
      { name: "INPUT_LIST", type: varying(LONGEST_LOB, "utf8") },
      { name: "DELIMITER", type: varying(32672, "utf8") },
    ],
    columns: [
      { name: "ORDINAL_POSITION", type: INTEGER },
      { name: "ELEMENT", type: varying(LONGEST_LOB, "utf8") },
    ],
    rows: async (args) => split(args),
  },
};
