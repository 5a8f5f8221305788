// The instruction table. It feeds the kernel's decoder, the assembler, the disassembler and the
// tests. A row is a mnemonic and its octal code as IBM writes it, with the sign.
import { CHANNELS, STORAGE_CYCLE } from "./architecture.ts";

export type Form =
  /** Address, tag and decrement under a three-bit prefix. */
  | "prefix"
  /** An address that can be indexed and indirect. */
  | "storage"
  /** As `storage`, with a six-bit count. */
  | "count"
  /** An address that can be indexed, but not indirect: a shift count or a unit. */
  | "immediate"
  /** The tag names the register to work on. */
  | "index"
  /** A table origin and an eight-bit count. */
  | "convert"
  /** Eighteen bits for the sense indicators. */
  | "mask"
  /** No operand. */
  | "plain";

export interface Operation {
  mnemonic: string;
  /** The word's first 12 bits. */
  code: number;
  form: Form;
  /** The name in the kernel's `Action`: the mnemonic, less any channel letter. */
  action: string;
  /** In tenths of a microsecond. */
  time: number;
  /** From 0, for channel A. */
  channel?: number;
  only7094?: boolean;
}

/** An operation with its address built in. The operand, from 1 to `units`, is added to it. */
export interface Extended {
  mnemonic: string;
  code: number;
  address: number;
  units: number;
}

function codeOf(text: string): number {
  return (text.startsWith("-") ? 0o4000 : 0) | Number.parseInt(text.slice(1), 8);
}

function rowsOf(list: string): string[][] {
  return list.split(",").map((row) => row.trim().split(/\s+/));
}

function family(form: Form, cycles: number, list: string): Operation[] {
  const time = Math.round(cycles * STORAGE_CYCLE);
  return rowsOf(list).map(([mnemonic, code]) => ({
    mnemonic,
    code: codeOf(code),
    form,
    action: mnemonic,
    time,
  }));
}

/** The bulletin, G22-6505-2, gives the average of each operation whose time depends on its data. */
function averaging(microseconds: number, form: Form, list: string): Operation[] {
  return family(form, microseconds / 2.4, list);
}

/** `codes` are for channels A to H. */
function perChannel(action: string, codes: string): Operation[] {
  return codes.split(" ").map((code, channel) => ({
    ...family("storage", 2, `${action} ${code}`)[0],
    mnemonic: action + CHANNELS[channel],
    channel,
  }));
}

const OF_7094: Operation[] = [
  ...family("index", 2, "PCA +0756, PCD -0756, SCA +0636, SCD -0636"),
  ...family("storage", 3, "DLD +0443, DST -0603"),
  ...family(
    "storage",
    7,
    `DFAD +0301, DFSB +0303, DFAM +0305, DFSM +0307,
    DUFA -0301, DUFS -0303, DUAM -0305, DUSM -0307`,
  ),
  ...family("storage", 12, "DFMP +0261, DUFM -0261"),
  ...family("storage", 19, "DFDH -0240, DFDP -0241"),
];

/** The host carries these out. */
export const CHANNEL_OPERATIONS: readonly Operation[] = [
  ...family(
    "immediate",
    2,
    `RDS +0762, WRS +0766, BSR +0764, BSF -0764, WEF +0770, REW +0772, RUN -0772,
    SDN +0776`,
  ),
  ...family("storage", 2, "ENB +0564, CPY +0700, CAD -0700, LDA +0460"),
  ...perChannel("RCH", "+0540 -0540 +0541 -0541 +0542 -0542 +0543 -0543"),
  ...perChannel("LCH", "+0544 -0544 +0545 -0545 +0546 -0546 +0547 -0547"),
  ...perChannel("SCH", "+0640 -0640 +0641 -0641 +0642 -0642 +0643 -0643"),
  ...perChannel("TRC", "+0022 -0022 +0024 -0024 +0026 -0026 +0027 -0027"),
  ...perChannel("TEF", "+0030 -0030 +0031 -0031 +0032 -0032 +0033 -0033"),
];

export const OPERATIONS: readonly Operation[] = [
  ...family("prefix", 2, "TXI +1000, TIX +2000, TXH +3000, STR -1000, TNX -2000, TXL -3000"),
  ...family("storage", 1, "TRA +0020, TTR +0021, ESNT -0021, XEC +0522"),
  ...family(
    "storage",
    2,
    `HTR +0000, TZE +0100, TNZ -0100, TPL +0120, TMI -0120, TOV +0140, TNO -0140,
    TQO +0161, TQP +0162, TLQ +0040, TIO +0042, TIF +0046,
    CLA +0500, CLS +0502, CAL -0500, LDQ +0560, STO +0601, SLW +0602, STQ -0600, SLQ -0620,
    STZ +0600, STP +0630, STD +0622, STT +0625, STA +0621, STL -0625,
    ADD +0400, SUB +0402, ADM +0401, SBM -0400, ACL +0361, ORA -0501, ORS -0602,
    ZET +0520, NZT -0520, LDI +0441, STI +0604, OSI +0442, RIS +0445, IIS +0440`,
  ),
  ...family("storage", 3, "ANA -0320, ERA +0322, CAS +0340, LAS -0340"),
  ...family("storage", 4, "ANS +0320, ONT +0446, OFT +0444"),
  ...averaging(27.8, "storage", "MPY +0200, MPR -0200"),
  ...averaging(27.8, "count", "VLM +0204"),
  ...averaging(33.6, "storage", "DVH +0220, DVP +0221"),
  ...averaging(33.6, "count", "VDH +0224, VDP +0225"),
  ...averaging(
    14.6,
    "storage",
    `FAD +0300, FSB +0302, FAM +0304, FSM +0306,
    UFA -0300, UFS -0302, UAM -0304, USM -0306`,
  ),
  ...averaging(26.5, "storage", "FMP +0260, UFM -0260"),
  ...averaging(31.2, "storage", "FDH +0240, FDP +0241"),
  ...family(
    "immediate",
    2,
    `ALS +0767, ARS +0771, LLS +0763, LRS +0765, LGL -0763, LGR -0765, RQL -0773,
    PSE +0760, MSE -0760`,
  ),
  ...family("convert", 8, "CVR +0114, CAQ -0114, CRQ -0154"),
  ...family("index", 1, "AXT +0774, AXC -0774"),
  ...family(
    "index",
    2,
    `TSX +0074, LXA +0534, LAC +0535, LXD -0534, LDC -0535, SXA +0634, SXD -0634,
    PAX +0734, PAC +0737, PDX -0734, PDC -0737, PXA +0754, PXD -0754`,
  ),
  ...family("mask", 2, "SIR +0055, SIL -0055, RIR +0057, RIL -0057, IIR +0051, IIL -0051"),
  ...family("mask", 3, "RNT +0056, LNT -0056, RFT +0054, LFT -0054"),
  ...family("plain", 1, "XCA +0131, XCL -0130"),
  ...family(
    "plain",
    2,
    "NOP +0761, HPR +0420, PAI +0044, PIA -0046, OAI +0043, RIA -0042, IIA +0041",
  ),
  ...perChannel("TCO", "+0060 +0061 +0062 +0063 +0064 +0065 +0066 +0067"),
  ...perChannel("TCN", "-0060 -0061 -0062 -0063 -0064 -0065 -0066 -0067"),
  ...CHANNEL_OPERATIONS,
  ...OF_7094.map((operation) => ({ ...operation, only7094: true })),
];

/** How many operation codes each form takes up: a decrement or a count runs into the code. */
const CODES_TAKEN: Partial<Record<Form, number>> = { prefix: 0o1000, convert: 4 };
/** A count's two spare bits mostly leave the operation as it is. */
const SECOND_CODES: Record<string, number> = { VLM: 0o205, VDH: 0o226, VDP: 0o227 };

export const BY_CODE: readonly (Operation | undefined)[] = (() => {
  const table = new Array<Operation | undefined>(4096).fill(undefined);
  for (const operation of OPERATIONS) {
    const { code, form, mnemonic } = operation;
    table.fill(operation, code, code + (CODES_TAKEN[form] ?? 1));
    table[SECOND_CODES[mnemonic] ?? code] = operation;
  }
  return table;
})();

export function takesIndirect({ form }: Operation): boolean {
  return form === "storage" || form === "count";
}

/** Rows are a mnemonic, the code, the address, and how many units an operand can name. */
function extended(list: string): Extended[] {
  return rowsOf(list).map(([mnemonic, code, address, units = "0"]) => ({
    mnemonic,
    code: codeOf(code),
    address: Number.parseInt(address, 8),
    units: Number(units),
  }));
}

const FOR_EACH_CHANNEL =
  extended(`RTD +0762 200 10, RTB +0762 220 10, WTD +0766 200 10, WTB +0766 220 10,
  BSR +0764 200 10, BSF -0764 200 10, WEF +0770 200 10, REW +0772 200 10, RUN -0772 200 10,
  SDL +0776 200 10, SDH +0776 220 10, RCD +0762 321, WPU +0766 341, RPR +0762 361, WPR +0766 361,
  WPD +0766 361, WPB +0766 362, BTT +0760 0, ETT -0760 0, SPU +0760 340 2, SPT +0760 360,
  SPR +0760 360 10, RDC +0760 352`);

export const EXTENDED: readonly Extended[] = [
  ...extended(`CLM +0760 0, LBT +0760 1, CHS +0760 2, SSP +0760 3, ENK +0760 4, IOT +0760 5,
    COM +0760 6, ETM +0760 7, RND +0760 10, FRN +0760 11, DCT +0760 12, RCT +0760 14,
    LMTM +0760 16, SLF +0760 140, SLN +0760 140 4, SWT +0760 160 6,
    PBT -0760 1, EFTM -0760 2, SSM -0760 3, LFTM -0760 4, ESTM -0760 5, ECTM -0760 6,
    LTM -0760 7, LSNM -0760 10, EMTM -0760 16, SLT -0760 140 4, ZAC -0754 0`),
  ...[...CHANNELS].flatMap((letter, channel) =>
    FOR_EACH_CHANNEL.map((row) => ({
      ...row,
      mnemonic: row.mnemonic + letter,
      address: row.address + (channel + 1) * 0o1000,
    })),
  ),
];

/** The channel commands, in the order of their prefixes. */
export const COMMANDS = ["IOCD", "TCH", "IORP", "IORT", "IOCP", "IOCT", "IOSP", "IOST"] as const;
/** Data words with an address, a tag and a decrement, likewise. */
export const PREFIXES = ["PZE", "PON", "PTW", "PTH", "MZE", "MON", "MTW", "MTH"] as const;

/** Tag bits of a channel command. */
export const CommandFlag = { indirect: 4, skipsStorage: 2 } as const;
/** In the decrement of an instruction. */
export const INDIRECT_FLAG = 0o60;
