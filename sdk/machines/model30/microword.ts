// The fields of a microword and their codes, from Fig. 2 of Weber's chapter. The codes that it
// leaves unexplained are "" here, and cannot be assembled.

export const FIELD_WIDTHS = {
  CN: 6,
  CH: 4,
  CL: 4,
  CM: 3,
  CU: 2,
  CA: 4,
  CB: 2,
  CK: 4,
  CD: 4,
  CF: 3,
  CG: 2,
  CV: 2,
  CC: 3,
  CS: 4,
};
export type Fields = Record<keyof typeof FIELD_WIDTHS, number>;

/** A word that does nothing: its CM says "no access". */
export const IDLE_FIELDS: Fields = {
  CN: 0,
  CH: 0,
  CL: 0,
  CM: 1,
  CU: 0,
  CA: 0,
  CB: 0,
  CK: 0,
  CD: 0,
  CF: 0,
  CG: 0,
  CV: 0,
  CC: 0,
  CS: 0,
};

function codes(list: string): readonly string[] {
  return list.split(" ").map((name) => (name === "*" ? "" : name));
}

export const CODES = {
  CH: codes("0 1 R0 S1 * * CARRY S0 R2 S2 S4 S6 G0 G2 G4 G6"),
  CL: codes("0 1 * * G1 DECIMAL R1 ZERO G7 S3 S5 S7 R3 G3 G5 INTERRUPT"),
  CM: codes("WRITE * STORE IJ UV LT"),
  CU: codes("MAIN LOCAL"),
  CA: codes("* * * * S * * R D L G T V U J I"),
  CB: codes("R L D"),
  CD: codes("Z * * * * * S R D L G T V U J I"),
  CF: codes("* L H * * XL XH X"),
  CG: codes("* L H"),
  CS: codes(
    "* S5=LZ S4=HZ S45=HZLZ S45=0 S1=1 S0=0 S0=1 S2=0 S2=NONZERO S6=0 S6=1 S7=0 S7=1 * S1=0",
  ),
};
export const THROUGH = 3;
export const CONSTANT = 3;

/** From the low end, in the order of the figure. */
export function packMicroword(fields: Fields): bigint {
  let word = 0n;
  for (const [name, width] of Object.entries(FIELD_WIDTHS).reverse()) {
    word = (word << BigInt(width)) | BigInt(fields[name as keyof Fields]);
  }
  return word;
}
