// The instruction table. The assembler, the disassembler and the tests all read it.

/** The operands as they are written. */
export type Format =
  | "RR" // R1,R2
  | "R" // R1
  | "I" // I
  | "RX" // R1,D2(X2,B2)
  | "RS" // R1,R3,D2(B2)
  | "shift" // R1,D2(B2)
  | "SI" // D1(B1),I2
  | "S" // D1(B1)
  | "SS" // D1(L,B1),D2(B2)
  | "SS2"; // D1(L1,B1),D2(L2,B2)

export type Feature = "standard" | "decimal" | "floating" | "protection" | "direct control";

export interface Definition {
  mnemonic: string;
  opcode: number;
  format: Format;
  feature: Feature;
  privileged: boolean;
  /** R1 must be the even register of a pair. */
  pair: boolean;
  /** The mask that an extended mnemonic implies. */
  mask?: number;
}

const FAMILIES: [Feature, Format, string][] = [
  ["standard", "RR", "BALR:05 BCTR:06 BCR:07 LPR:10 LNR:11 LTR:12 LCR:13 NR:14"],
  ["standard", "RR", "CLR:15 OR:16 XR:17 LR:18 CR:19 AR:1A SR:1B MR:1C"],
  ["standard", "RR", "DR:1D ALR:1E SLR:1F"],
  ["standard", "R", "SPM:04"],
  ["standard", "I", "SVC:0A"],
  ["standard", "RX", "STH:40 LA:41 STC:42 IC:43 EX:44 BAL:45 BCT:46 BC:47"],
  ["standard", "RX", "LH:48 CH:49 AH:4A SH:4B MH:4C CVD:4E CVB:4F ST:50"],
  ["standard", "RX", "N:54 CL:55 O:56 X:57 L:58 C:59 A:5A S:5B"],
  ["standard", "RX", "M:5C D:5D AL:5E SL:5F"],
  ["standard", "RS", "BXH:86 BXLE:87 STM:90 LM:98"],
  ["standard", "shift", "SRL:88 SLL:89 SRA:8A SLA:8B SRDL:8C SLDL:8D SRDA:8E SLDA:8F"],
  ["standard", "SI", "DIAG:83 TM:91 MVI:92 NI:94 CLI:95 OI:96 XI:97"],
  ["standard", "S", "SSM:80 LPSW:82 TS:93 SIO:9C TIO:9D HIO:9E TCH:9F"],
  ["standard", "SS", "MVN:D1 MVC:D2 MVZ:D3 NC:D4 CLC:D5 OC:D6 XC:D7 TR:DC"],
  ["standard", "SS", "TRT:DD"],
  ["standard", "SS2", "MVO:F1 PACK:F2 UNPK:F3"],
  ["decimal", "SS", "ED:DE EDMK:DF"],
  ["decimal", "SS2", "ZAP:F8 CP:F9 AP:FA SP:FB MP:FC DP:FD"],
  ["floating", "RR", "LPDR:20 LNDR:21 LTDR:22 LCDR:23 HDR:24 LDR:28 CDR:29 ADR:2A"],
  ["floating", "RR", "SDR:2B MDR:2C DDR:2D AWR:2E SWR:2F LPER:30 LNER:31 LTER:32"],
  ["floating", "RR", "LCER:33 HER:34 LER:38 CER:39 AER:3A SER:3B MER:3C DER:3D"],
  ["floating", "RR", "AUR:3E SUR:3F"],
  ["floating", "RX", "STD:60 LD:68 CD:69 AD:6A SD:6B MD:6C DD:6D AW:6E"],
  ["floating", "RX", "SW:6F STE:70 LE:78 CE:79 AE:7A SE:7B ME:7C DE:7D"],
  ["floating", "RX", "AU:7E SU:7F"],
  ["protection", "RR", "SSK:08 ISK:09"],
  ["direct control", "SI", "WRD:84 RDD:85"],
];
const PRIVILEGED = "SSK ISK SSM LPSW DIAG WRD RDD SIO TIO HIO TCH".split(" ");
const PAIRS = "MR DR M D SRDL SLDL SRDA SLDA".split(" ");
/** Where two names share a mask, the disassembler shows the first. */
const CONDITIONS =
  "NOP:0 BO:1 BH:2 BP:2 BL:4 BM:4 BNE:7 BNZ:7 BE:8 BZ:8 BNL:B BNM:B BNH:D BNP:D BNO:E B:F";

function entries(list: string): [string, number][] {
  return list.split(" ").map((entry) => {
    const [name, code] = entry.split(":");
    return [name, Number.parseInt(code, 16)];
  });
}

export const INSTRUCTIONS: readonly Definition[] = FAMILIES.flatMap(([feature, format, list]) =>
  entries(list).map(([mnemonic, opcode]) => {
    const privileged = PRIVILEGED.includes(mnemonic);
    return { mnemonic, opcode, format, feature, privileged, pair: PAIRS.includes(mnemonic) };
  }),
);

/** BC and BCR under the names that imply their mask. */
export const EXTENDED_BRANCHES: readonly Definition[] = INSTRUCTIONS.filter(({ mnemonic }) =>
  /^BCR?$/.test(mnemonic),
).flatMap((branch) =>
  entries(CONDITIONS).map(([name, mask]) => {
    return { ...branch, mnemonic: branch.format === "RR" ? `${name}R` : name, mask };
  }),
);

/** In bytes, from the first two bits of the operation code. */
export function instructionLength(opcode: number): number {
  return [2, 4, 4, 6][opcode >> 6];
}
