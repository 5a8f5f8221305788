// QDCXLATE, which translates bytes by a table, and the APIs that change letter case.
import { Cell } from "../../../assembly/rpg/abi.ts";
import { convert, decode, encode, loadCcsid } from "../../ccsid/index.ts";
import { singleByteTable } from "../../ccsid/single-byte.ts";
import { escapeMessage } from "../exception.ts";
import type { Job } from "../job.ts";
import type { Api, ApiCall, ApiFamily } from "./api.ts";

const [EBCDIC, ASCII] = [37, 819];
const CODE_PAGES: Record<string, number[] | undefined> = {
  QASCII: [EBCDIC, ASCII],
  QEBCDIC: [ASCII, EBCDIC],
  QTCPASC: [EBCDIC, ASCII],
  QTCPEBC: [ASCII, EBCDIC],
};
const BYTES = Uint8Array.from({ length: 256 }, (_, byte) => byte);
const BY_CCSID = 1;
const TO_LOWER = 1;

/** A name such as Q037337850 gives a code page, a character set and another code page. */
function tableNamed({ runtime }: Job, name: string): Uint8Array | undefined {
  if (name === "QSYSTRNTBL") {
    const isPlain = (byte: number): boolean => /[a-z]/.test(decode(Uint8Array.of(byte), EBCDIC));
    return BYTES.map((byte) => (isPlain(byte) ? runtime.bytes[Cell.UpperCase + byte] : byte));
  }
  const pages = CODE_PAGES[name] ?? /^Q(\d{3})\w{3}(\d{3})$/.exec(name)?.slice(1).map(Number);
  if (!pages?.every((page) => singleByteTable(page))) return undefined;
  return convert(BYTES, pages[0], pages[1], { substitute: true });
}

function translate(call: ApiCall): void {
  if (call.args.length > 4)
    throw escapeMessage("CPF3C3C", "double-byte translation, which is not supported,");
  const name = call.at(2).text(10);
  const table = tableNamed(call.job, name);
  if (!table) throw escapeMessage("CPF9801", "", name, "*LIBL", "", "TBL");
  const length = Number(call.at(0).packed(5));
  if (length < 0) throw escapeMessage("CPF3C1D", 1);
  const data = call.at(1).view(length);
  data.set(data.map((byte) => table[byte]));
}

/** A letter stays as it is if its other case would take more or fewer bytes. */
async function convertCase(call: ApiCall): Promise<void> {
  const [request, length] = [call.at(0), call.at(3).int()];
  if (request.int() !== BY_CCSID)
    throw escapeMessage("CPF3C3C", `the type of request ${request.int()}`);
  if (length < 1) throw escapeMessage("CPF3C1D", 4);
  const ccsid = request.int(4) || call.job.runtime.ccsid;
  await loadCcsid(ccsid).catch(() => {
    throw escapeMessage("CPF3C3C", `the CCSID ${ccsid}`);
  });
  const bytesOf = (text: string): Uint8Array => encode(text, ccsid, { substitute: true });
  const change = request.int(8) === TO_LOWER ? "toLowerCase" : "toUpperCase";
  const input = call.at(1).bytes(length);
  const text = decode(input, ccsid, { substitute: true }).replace(/\p{LC}/gu, (letter) => {
    const other = letter[change]();
    if (letter < "\x80") return other;
    const bytes = bytesOf(other);
    const fits = bytes.length === bytesOf(letter).length && decode(bytes, ccsid) === other;
    return fits ? other : letter;
  });
  const output = bytesOf(text);
  if (output.length !== length) throw escapeMessage("CPF3C3C", `the text, in CCSID ${ccsid},`);
  call.at(2).setBytes(output);
}

const caseConversion: Api = { parameters: [5, 5], errorCode: 4, run: convertCase };

export const TRANSLATION_PROGRAMS: ApiFamily = {
  QDCXLATE: { parameters: [3, 10], run: translate },
  QLGCNVCS: caseConversion,
};

export const TRANSLATION_PROCEDURES: ApiFamily = { QlgConvertCase: caseConversion };
