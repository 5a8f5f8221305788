// The table of table functions, by schema and name.
import type { TableFunction } from "../../compiler/sql/query/environment.ts";
import { INTEGER, LONGEST_LOB, type Row, varying } from "../../compiler/sql/values/types.ts";
import type { Job } from "../job.ts";

export interface SystemTableFunction extends Omit<TableFunction, "rows"> {
  rows(args: Row, job: Job): Promise<Row[]>;
}

function split([list, delimiter]: Row): Row[] {
  if (list === null || delimiter === null || list === "") return [];
  const elements =
    delimiter === "" ? [list as string] : (list as string).split(delimiter as string);
  return elements.map((element, index) => [index + 1, element]);
}

export const TABLE_FUNCTIONS: Record<string, SystemTableFunction | undefined> = {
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
