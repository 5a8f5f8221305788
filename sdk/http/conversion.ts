// The conversion modes, and a request's text on its way in (GC41-5435, table 1).
import { formOf, isEbcdic, resolveCcsid, UTF_8 } from "../ccsid/catalog.ts";
import { ConversionError, convert, decode, encode } from "../ccsid/index.ts";
import { decodeWithTable, singleByteTable } from "../ccsid/single-byte.ts";
import { encodeCharacters } from "../compiler/ccsids.ts";
import { GreenbarError } from "../core/error.ts";
import { escapesOf, replaceEscapes } from "../system/cgi/form.ts";
import type { ConversionMode } from "../system/cgi/request.ts";
import { decodeText } from "../system/messages/descriptions.ts";
import { Refusal } from "./refusal.ts";

export const LATIN_1 = 819;
/** Of headers, and in MIXED mode of variables, whatever the job's CCSID. */
export const HEADER_CCSID = 37;
const FORM = "application/x-www-form-urlencoded";

export interface Modes {
  input: ConversionMode;
  output: ConversionMode;
}

const PAIRS =
  /^(MIXED|EBCDIC|BINARY)(?:\/(MIXED))?$|^(EBCDIC|BINARY)\/(EBCDIC)$|^(BINARY)\/(BINARY)$/;

export function modesOf(mode: string): Modes {
  const text = mode.replaceAll("%", "").toUpperCase();
  if (text.startsWith("EBCDIC_JCD"))
    throw new GreenbarError("UNSUPPORTED", "the conversion mode EBCDIC_JCD is not supported");
  if (!PAIRS.test(text))
    throw new GreenbarError(
      "BAD_ARGUMENT",
      `${mode} is not a conversion mode, such as MIXED, EBCDIC, EBCDIC/EBCDIC or BINARY/BINARY`,
    );
  const [input, output = "MIXED"] = text.split("/") as ConversionMode[];
  return { input, output };
}

/** A Content-Type header, taken apart. */
export interface MediaType {
  /** In lower case, without parameters. */
  essence: string;
  /** From `charset=` or `ccsid=`. */
  charset: string | undefined;
  /** The header without that parameter. */
  untagged: string;
}

export function mediaTypeOf(header: string): MediaType {
  if (!header.includes(";"))
    return { essence: header.toLowerCase(), charset: undefined, untagged: header };
  const [essence, ...parameters] = header.split(";").map((part) => part.trim());
  const tag = parameters.find((parameter) => /^(charset|ccsid) *=/i.test(parameter));
  return {
    essence: essence.toLowerCase(),
    charset: tag
      ?.slice(tag.indexOf("=") + 1)
      .replaceAll('"', "")
      .trim(),
    untagged: [essence, ...parameters.filter((each) => each && each !== tag)].join("; "),
  };
}

/** JSON is UTF-8 by definition (RFC 8259), so it has no charset. */
export function isJson(essence: string): boolean {
  return /^application\/(.+\+)?json$/.test(essence);
}

export function isText(essence: string, textTypes: string[] | undefined): boolean {
  if (essence.startsWith("text/")) return true;
  return textTypes?.includes(essence) ?? /[/+](json|xml|javascript)$/.test(essence);
}

/** Undefined for a charset that has no table here. */
export function ccsidOf(charset: string): number | undefined {
  if (/^(us-)?ascii$|^367$/i.test(charset)) return LATIN_1;
  try {
    return resolveCcsid(charset);
  } catch {
    return undefined;
  }
}

/** Each byte as the character of its number. `TextDecoder("latin1")` would give windows-1252. */
export function latinText(bytes: Uint8Array): string {
  return decodeWithTable(bytes, singleByteTable(LATIN_1) as Uint16Array);
}

/** Converts the text of one request. */
export class Inbound {
  /** The CCSID that the client's text is taken to be in. */
  readonly ccsid: number;
  /** The request's own charset, if the mode honours it. */
  readonly charset: string | undefined;
  private readonly essence: string;

  constructor(
    private readonly mode: ConversionMode,
    private readonly jobCcsid: number,
    netCcsid: number,
    contentType: string | null,
  ) {
    const type = contentType === null ? undefined : mediaTypeOf(contentType);
    this.essence = type?.essence ?? FORM;
    this.charset = mode === "EBCDIC" ? type?.charset : undefined;
    const untagged = type && mode !== "BINARY" && isJson(this.essence) ? UTF_8 : netCcsid;
    const ccsid = this.charset === undefined ? untagged : ccsidOf(this.charset);
    if (ccsid !== UTF_8 && (!ccsid || formOf(ccsid) !== "single-byte" || isEbcdic(ccsid)))
      throw new Refusal(415, "The charset is not supported. UTF-8 and ISO-8859-1 are.");
    this.ccsid = ccsid;
  }

  /** A variable is kept as the characters that its bytes are in the job's CCSID. */
  variable(text: string): string {
    if (this.mode !== "MIXED" || this.jobCcsid === HEADER_CCSID) return text;
    return decodeText(encodeCharacters(text, HEADER_CCSID), this.jobCcsid);
  }

  query(text: string): string {
    if (this.mode === "MIXED") return this.variable(text);
    if (this.mode === "BINARY") return decodeText(encode(text, UTF_8), this.jobCcsid);
    return this.strictly(() => this.rewritten(text));
  }

  /** What is not text is mapped byte for byte from 819, so that a program can undo it. */
  body(bytes: Uint8Array, textTypes: string[] | undefined): Uint8Array {
    const { mode, essence, jobCcsid } = this;
    if (mode === "BINARY" || bytes.length === 0) return bytes;
    const isForm = essence === FORM;
    return this.strictly(() => {
      if (isForm && mode === "EBCDIC")
        return encode(this.rewritten(decode(bytes, this.ccsid)), jobCcsid);
      return convert(bytes, isForm || isText(essence, textTypes) ? this.ccsid : LATIN_1, jobCcsid);
    });
  }

  /** Makes each escape name the byte of the job's CCSID. */
  private rewritten(text: string): string {
    return replaceEscapes(text, (bytes) => escapesOf(convert(bytes, this.ccsid, this.jobCcsid)));
  }

  private strictly<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof ConversionError)) throw error;
      const way = `from CCSID ${this.ccsid} to ${this.jobCcsid}`;
      throw new Refusal(400, `The request holds a character that cannot be converted ${way}.`);
    }
  }
}
