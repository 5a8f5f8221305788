// An Open Access handler for a JSON array of objects. The program reads, chains, updates and
// writes it like a database file. HANDLER's second operand names the document.
import type { FileHandler, HandlerResult, Value } from "../../../sdk/index.ts";

/** Where documents are: files in Node, or a web service in a page. */
export interface Documents {
  read(name: string): Promise<string>;
  write(name: string, text: string): Promise<void>;
}

const DUPLICATE_KEY = 1021;
const FILE_ERROR = 1299;

export function jsonHandler(documents: Documents): FileHandler {
  return async ({ userArea, formats: [{ keys }] }) => {
    const rows: Record<string, Value>[] = JSON.parse(await documents.read(String(userArea)));
    let current = -1;
    let changed = false;

    // A program's numbers come as the text of their digits, so the document's are compared as text.
    const find = (key: Value[]): number =>
      rows.findIndex((row) => key.every((value, at) => String(row[keys[at]]) === String(value)));
    const read = (index: number): HandlerResult => {
      current = index < 0 ? rows.length : index;
      return { row: rows[current], number: current + 1 };
    };

    return {
      perform({ operation, key, row = {} }) {
        if (operation === "READ") return read(current + 1);
        if (operation === "CHAIN" && key) return read(find(key));
        if (operation === "WRITE" && keys.length > 0 && find(keys.map((name) => row[name])) >= 0)
          return { status: DUPLICATE_KEY };
        if (operation === "START") current = -1;
        else if (operation === "WRITE") rows.push(row);
        else if (operation === "UPDATE") rows[current] = row;
        else if (operation === "DELETE" && !key) rows.splice(current--, 1);
        else return { status: FILE_ERROR };
        changed ||= operation !== "START";
        return {};
      },

      async close(failed) {
        if (changed && !failed)
          await documents.write(String(userArea), `${JSON.stringify(rows, null, 2)}\n`);
      },
    };
  };
}
