// Which paths of the data flow a microword opens, for a diagram to light.
import { CODES, CONSTANT, type Fields } from "./microword.ts";

const SAVES_CARRY = [4, 5, 6];
const USES_CARRY = 6;

/** Each is `FROM>TO`, among the registers, `K`, `A`, `B`, `Z`, `M`, `N`, `MAIN` and `LOCAL`. */
export function dataPaths(fields: Fields, storage: "MAIN" | "LOCAL", arriving: boolean): string[] {
  const { CA, CB, CC, CD, CF, CG, CM, CS } = fields;
  const cycle = CODES.CM[CM];
  const paths: [boolean, ...string[]][] = [
    [arriving && cycle !== "STORE", `${storage}>R`],
    [cycle === "WRITE" || cycle === "STORE", `R>${storage}`],
    [cycle.length === 2, `${cycle[0]}>M`, `${cycle[1]}>N`, `N>${CODES.CU[fields.CU]}`],
    [cycle.length === 2 && fields.CU === 0, "M>MAIN"],
    [CF !== 0, `${CODES.CA[CA]}>A`, "A>Z"],
    [CG !== 0, `${CB === CONSTANT ? "K" : CODES.CB[CB]}>B`],
    [CG !== 0 || fields.CV !== 0, "B>Z"],
    [CC === USES_CARRY, "S>Z"],
    [CD !== 0, `Z>${CODES.CD[CD]}`],
    [CS !== 0 || SAVES_CARRY.includes(CC), "Z>S"],
  ];
  return [...new Set(paths.flatMap(([open, ...names]) => (open ? names : [])))];
}
