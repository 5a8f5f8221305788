// The members of QSYSINC/QRPGLESRC: the names that programs use for the layouts of the system APIs.
// A structure is its name and its subfields, end to end: a name, and B for BINARY(4) or a length.

const LIST_HEADER = (suffix: string): string =>
  `UA 64, SGH B, SRL 4, FN 8, AU 10, DTC 13, IS 1, SUS B, OIP B, SIP B, OHS B, SHS B, OLD B, SLD B,
   NBRLE B, SEE B, SIDLE B, CID 2, LID 3, SLI 1`.replace(/(\w+) /g, `QUS$1${suffix} `);

const MEMBERS: Record<string, Record<string, string> | undefined> = {
  QUSEC: { QUSEC: "QUSBPRV B, QUSBAVL B, QUSEI 7, QUSERVED 1" },
  QUSGEN: {
    QUSH0100: `${LIST_HEADER("")}, QUSERVED00 42`,
    QUSH0300: `${LIST_HEADER("00")}, QUSRSV1 42, QUSEPN 256, QUSRSV2 128`,
  },
};

/** As in IBM's members, BINARY(4) is a binary-decimal field of 9 digits. */
function declaration([name, subfields]: [string, string]): string[] {
  const lines = subfields.split(",").map((subfield) => {
    const [field, size] = subfield.trim().split(" ");
    return `  ${field} ${size === "B" ? "bindec(9)" : `char(${size})`};`;
  });
  return [`dcl-ds ${name};`, ...lines, "end-ds;"];
}

export function includeMember(name: string): string | undefined {
  const structures = Object.hasOwn(MEMBERS, name) ? MEMBERS[name] : undefined;
  return (
    structures && ["**FREE", ...Object.entries(structures).flatMap(declaration), ""].join("\n")
  );
}
