// greenbar/ccsid: text in IBM's coded character sets.
export { type Ccsid, type CcsidForm, loadCcsid, resolveCcsid } from "./catalog.ts";
export {
  type BufferOptions,
  type Converter,
  convert,
  convertStream,
  createConverter,
  decode,
  encode,
} from "./convert.ts";
export { ConversionError } from "./error.ts";
export { type CcsidGuess, guessCcsid } from "./guess.ts";
export { type CcsidInfo, listCcsids } from "./list.ts";
export type { ConversionOptions } from "./transcoder.ts";
