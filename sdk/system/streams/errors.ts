// The values of errno, which are IBM's, with texts of our own.
import { GreenbarError } from "../../core/error.ts";

export const ERRNO = {
  EDOM: [3001, "the argument lies outside the function's domain"],
  ERANGE: [3002, "the result is out of range"],
  ENOTREAD: [3005, "the file is not open for reading"],
  EIO: [3006, "input or output failed"],
  ENOTWRITE: [3009, "the file is not open for writing"],
  EBADMODE: [3015, "the mode of the file is not valid"],
  EINVAL: [3021, "an argument is not valid"],
  ENOENT: [3025, "there is no such file or directory"],
  EPERM: [3027, "the operation is not permitted"],
  EBUSY: [3029, "the object is in use"],
  EACCES: [3401, "access is denied"],
  ENOTDIR: [3403, "it is not a directory"],
  ENOSPC: [3404, "there is no space left"],
  EXDEV: [3405, "the paths are in different file systems"],
  EBADF: [3450, "the descriptor is not open for that"],
  EMFILE: [3452, "too many files are open"],
  EEXIST: [3457, "it exists already"],
  ENOMEM: [3460, "there is not enough storage"],
  ESPIPE: [3469, "the file has no position"],
  EISDIR: [3471, "it is a directory"],
  EROFS: [3472, "the folder is mounted read-only"],
  ELOOP: [3485, "symbolic links form a loop"],
  ENAMETOOLONG: [3486, "the path is too long"],
  ENOTEMPTY: [3488, "the directory is not empty"],
  ECONVERT: [3490, "the text cannot be converted"],
  E2BIG: [3491, "there is no room for the result"],
  EILSEQ: [3492, "the input is not valid in its CCSID"],
  EFBIG: [3507, "the file is too large"],
  EOVERFLOW: [3525, "the value is too large for its field"],
} as const;

export type ErrorName = keyof typeof ERRNO;

/** A failure that a C function reports in errno. `code` is the name of the value. */
export class ErrnoError extends GreenbarError {
  declare readonly code: ErrorName;

  constructor(code: ErrorName, path?: string) {
    super(code, path === undefined ? ERRNO[code][1] : `${path}: ${ERRNO[code][1]}`);
  }
}
