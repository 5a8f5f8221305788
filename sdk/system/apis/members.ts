// QUSRMBRD, which describes a member of a database file.
import { databaseFile, overridden } from "../database/commands/arguments.ts";
import { MEMBER_FACTS } from "../database/commands/members.ts";
import { escapeMessage } from "../exception.ts";
import type { ApiCall, ApiFamily } from "./api.ts";
import { answer, formatIn } from "./descriptions.ts";
import { type Field, reserved } from "./receiver.ts";

/** By the keyword of RTVMBRD. */
type Fact = (keyword: string) => string;

const FORMATS: Record<string, (fact: Fact) => Field[]> = {
  MBRD0100: (fact) => [
    [fact("RTNLIB"), 10],
    [fact("RTNMBR"), 10],
    [fact("FILEATR").slice(1), 10],
    ["", 10],
    [fact("CRTDATE"), 13],
    ["", 13],
    [fact("TEXT"), 50],
    [fact("FILETYPE") === "*SRC" ? "1" : "0", 1],
  ],
  MBRD0200: (fact) => [
    ...FORMATS.MBRD0100(fact),
    // Whether it is remote, logical, and shares its open data path.
    [fact("FILEATR") === "*LF" ? "010" : "000", 3],
    reserved(2),
    ...["NBRCURRCD", "NBRDLTRCD", "DTASPCSIZ"].map((keyword) => Number(fact(keyword))),
    0,
    Number(fact("NBRDTAMBRS")),
  ],
};

async function describeMember(call: ApiCall): Promise<void> {
  const [, fields] = formatIn(FORMATS, call.at(2));
  const given = [call.at(3).qualifiedName(), call.at(4).text(10)] as const;
  const [name, wanted] = call.at(5).text(1) === "1" ? overridden(call.job, ...given) : given;
  const file = await databaseFile(call.job, name);
  const member = file.member(wanted);
  if (!member) throw escapeMessage("CPF9815", wanted, file.name, file.library);
  const fact: Fact = (keyword) => String(MEMBER_FACTS[keyword](member, file));
  answer(call, [[file.name, 10], ...fields(fact)]);
}

export const MEMBER_PROGRAMS: ApiFamily = {
  QUSRMBRD: { parameters: [6, 8], errorCode: 6, run: describeMember },
};
