// File definitions: program-described files that are read or written from start to end.
import { FileBlock } from "../../../../assembly/rpg/abi.ts";
import type { SourceLine } from "../../position.ts";
import { abandon, notBuilt, refuse } from "../../report.ts";
import { expectText } from "../../semantics/operand.ts";
import { checkArgumentCount, unknownKeyword } from "../control.ts";
import { check, describeExpression } from "../expressions.ts";
import { stringLiteral } from "../literals.ts";
import { type FileDefinition, type FileDescription, nameIn, type Scope } from "../scope.ts";
import type { FileSyntax } from "../syntax/ast.ts";
import { badEntry, choiceEntry, entry, numberEntry } from "../syntax/columns.ts";
import { integerArgument } from "./data-types.ts";
import { hasKeyword, keywordOf } from "./keywords.ts";

const LONGEST_RECORD = 32766;
const DEVICES = ["DISK", "SEQ", "PRINTER", "WORKSTN", "SPECIAL"];

/** The keywords that are built, with how many arguments each takes. */
const FILE_KEYWORDS: Record<string, [number, number] | undefined> = {
  BLOCK: [1, 1],
  DISK: [0, 1],
  EXTFILE: [1, 1],
  SEQ: [0, 1],
  USAGE: [1, 4],
  USROPN: [0, 0],
};
const UNBUILT_KEYWORDS = new Set(
  "ALIAS CHARCOUNT COMMIT DATA DATFMT DEVID EXTDESC EXTIND EXTMBR FORMLEN FORMOFL HANDLER IGNORE INCLUDE INDDS INFDS INFSR KEYED KEYLOC LIKEFILE MAXDEV OFLIND PASS PGMNAME PLIST PREFIX PRINTER PRTCTL QUALIFIED RAFDATA RECNO RENAME SAVEDS SAVEIND SFILE SLN SPECIAL STATIC TEMPLATE TIMFMT WORKSTN".split(
    " ",
  ),
);

function externallyDescribed({ name, at }: FileSyntax, { module }: Scope): never {
  if (module.library.members(name).some((path) => /\.(pf|lf|dspf|prtf|table|view)$/i.test(path)))
    notBuilt(at, "an externally described file");
  refuse(at, "fileDescriptionMissing", `the description of the file ${name} was not found`);
}

function freeDescription(file: FileSyntax, scope: Scope): FileDescription {
  const device = file.keywords.find(({ name }) => DEVICES.includes(name));
  const [length] = device?.args ?? [];
  if (!length || length.kind === "special") externallyDescribed(file, scope);
  const usage = keywordOf(file, "USAGE")?.args.map((argument) => {
    const word = nameIn(argument, "a usage");
    if (word === "*UPDATE" || word === "*DELETE") notBuilt(argument.at, `USAGE(${word})`);
    return word === "*INPUT" || word === "*OUTPUT"
      ? word
      : refuse(argument.at, "keywordUse", "USAGE takes *INPUT, *OUTPUT, *UPDATE and *DELETE");
  }) ?? ["*INPUT"];
  return {
    name: file.name,
    recordLength: integerArgument(length, scope, 1, LONGEST_RECORD),
    input: usage.includes("*INPUT"),
    output: usage.includes("*OUTPUT"),
  };
}

function fixedDescription(file: FileSyntax, line: SourceLine, scope: Scope): FileDescription {
  const type = choiceEntry(line, 17, 17, [..."IOUC"], "a file type");
  const designation = choiceEntry(line, 18, 18, [..."PSRTF"], "a file designation");
  const adds = choiceEntry(line, 20, 20, ["A"], "A or blank") === "A";
  const device = choiceEntry(line, 36, 42, DEVICES, "a device");
  if (choiceEntry(line, 22, 22, ["F", "E"], "F or E") === "E") externallyDescribed(file, scope);
  if (type === "" || device === "")
    badEntry(type === "" ? entry(line, 17) : entry(line, 36, 42), "filled in");
  if (device !== "DISK" && device !== "SEQ") notBuilt(entry(line, 36, 42), `a ${device} file`);
  if (type === "U" || type === "C") notBuilt(entry(line, 17), "an update or combined file");
  if (type === "I" && designation !== "F")
    notBuilt(entry(line, 18), "a file that the program cycle reads");
  if (entry(line, 28, 35).text !== "") notBuilt(entry(line, 28, 35), "keyed access");
  const recordLength = numberEntry(line, 23, 27, "a record length") ?? 0;
  if (recordLength < 1 || recordLength > LONGEST_RECORD)
    badEntry(entry(line, 23, 27), `a record length of 1 to ${LONGEST_RECORD}`);
  return { name: file.name, recordLength, input: type === "I", output: type === "O" || adds };
}

function defineFile(file: FileSyntax, scope: Scope): FileDefinition {
  if (file.broken) abandon();
  const { name, at } = file;
  const description = file.fixed
    ? fixedDescription(file, file.fixed, scope)
    : freeDescription(file, scope);
  for (const keyword of file.keywords) {
    if (UNBUILT_KEYWORDS.has(keyword.name))
      notBuilt(keyword.at, `the file keyword ${keyword.name}`);
    checkArgumentCount(
      keyword,
      FILE_KEYWORDS[keyword.name] ?? unknownKeyword(keyword, FILE_KEYWORDS),
    );
  }
  if (!scope.routine.isMain) notBuilt(at, "a file that is local to a procedure");
  const [external] = keywordOf(file, "EXTFILE")?.args ?? [];
  if (external) expectText(describeExpression(external, scope));
  const externalName = external ? check(external, scope) : stringLiteral(name, at, scope.module);
  return {
    description,
    at,
    userOpen: hasKeyword(file, "USROPN"),
    externalName,
    block: scope.module.code.slot(FileBlock.Size),
  };
}

export function declareFile(syntax: FileSyntax, scope: Scope): void {
  scope.declare(syntax.name, syntax.at, () => {
    const file = defineFile(syntax, scope);
    scope.module.files.push(file);
    return { kind: "file", file };
  });
}
