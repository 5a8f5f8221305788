// Where the command line puts what programs print.
import { type SpooledFile, spooledText } from "../system/spool/spooled-file.ts";
import { openOutput, withPath } from "./files.ts";

const fs = process.getBuiltinModule("node:fs");

/** A file that is there already is never replaced. */
function freePath(folder: string, name: string): string {
  withPath("write", folder, () => fs.mkdirSync(folder, { recursive: true }));
  const stem = `${folder}/${name.replace(/[^\w#@$]/g, "_")}`;
  let number = 1;
  while (fs.existsSync(`${stem}-${number}.txt`)) number++;
  return `${stem}-${number}.txt`;
}

/** `folder` is that of --spool, or `-` for standard output. `flush` writes what the terminal holds back. */
export function spoolTo(
  folder: string | undefined,
  flush: () => void,
): (file: SpooledFile) => void {
  return (file) => {
    flush();
    const { name, pages } = file;
    if (folder === undefined) {
      const count = `${pages.length} page${pages.length === 1 ? "" : "s"}`;
      console.error(`${name} printed ${count}; --spool DIR keeps them, and --spool - shows them`);
      return;
    }
    const output = openOutput(folder === "-" ? folder : freePath(folder, name));
    output.write(new TextEncoder().encode(spooledText(file)));
    output.commit();
  };
}
