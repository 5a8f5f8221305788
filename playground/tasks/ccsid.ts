// The CCSID page's conversions.
import { GUESS_SAMPLE_SIZE } from "../../sdk/ccsid/guess.ts";
import {
  type CcsidGuess,
  ConversionError,
  decode,
  encode,
  guessCcsid,
  loadCcsid,
} from "../../sdk/ccsid/index.ts";

export async function encodeText({
  text,
  ccsid,
}: {
  text: string;
  ccsid: number;
}): Promise<Uint8Array> {
  await loadCcsid(ccsid);
  return encode(text, ccsid);
}

export async function decodeText({
  bytes,
  ccsid,
}: {
  bytes: Uint8Array;
  ccsid: number;
}): Promise<string> {
  await loadCcsid(ccsid);
  return decode(bytes, ccsid);
}

/** The character of each byte alone, or an empty string where it has none. */
export async function chartCcsid(ccsid: number): Promise<string[]> {
  await loadCcsid(ccsid);
  return Array.from({ length: 256 }, (_, byte) => {
    try {
      return decode(Uint8Array.of(byte), ccsid);
    } catch (error) {
      if (error instanceof ConversionError) return "";
      throw error;
    }
  });
}

export async function guessText(file: Blob): Promise<CcsidGuess[]> {
  return guessCcsid(new Uint8Array(await file.slice(0, GUESS_SAMPLE_SIZE).arrayBuffer()));
}
