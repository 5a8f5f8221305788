// greenbar's own stroke font, drawn for a cell of 9 by 16. A glyph is strokes with blanks
// between them, and a stroke is points of two hexadecimal digits: x from 0 to 6, then y. The
// baseline is at 3, small letters reach 9, and capitals C.

const GLYPHS: Record<string, string> = {
  " ": "",
  "!": "3C36 3433",
  '"': "2C2A 4C4A",
  "#": "2C13 5C43 0969 0666",
  $: "6A5B1B0A0918576665541405 3D32",
  "%": "036C 0C2C2A0A0C 4565634345",
  "&": "63191B2C3C4B4A0604133367",
  "'": "3C39",
  "(": "4D2A2542",
  ")": "2D4A4522",
  "*": "3B35 1A56 5A16",
  "+": "3A34 0767",
  ",": "433334444231",
  "-": "1757",
  ".": "3343443433",
  "/": "025D",
  "0": "231406091B2C4C5B6966544323 2649",
  "1": "1A3C33 1353",
  "2": "0A1B2C4C5B6A6958040363",
  "3": "0B1C5C6B695828 586764531304",
  "4": "535C0666",
  "5": "6C0C0848576664531304",
  "6": "5C3C1B090413536467581807",
  "7": "0C6C6B2423",
  "8": "18090B1C5C6B69581807041353646758",
  "9": "133354666B5C1C0B08175768",
  ":": "3848493938 3343443433",
  ";": "3848493938 433334444231",
  "<": "5B1753",
  "=": "0969 0565",
  ">": "1B5713",
  "?": "0A0B1C5C6B693736 3433",
  "@": "5313040B1C5C6B663627283969",
  A: "03082C4C6863 0767",
  B: "030C5C6B695808 5867645303",
  C: "6B5C2C1B090614235364",
  D: "030C3C5B6966543303",
  E: "6C0C0363 0848",
  F: "6C0C03 0848",
  G: "6B5C2C1B0906142353646737",
  H: "030C 636C 0868",
  I: "1C5C 3C33 1353",
  J: "3C6C 5C5443130405",
  K: "030C 6C06 2863",
  L: "0C0363",
  M: "030C376C63",
  N: "030C636C",
  O: "2314050A1B2C4C5B6A65544323",
  P: "030C5C6B685707",
  Q: "2314050A1B2C4C5B6A65544323 3562",
  R: "030C5C6B685707 3763",
  S: "6B5C1C0B0918576664531304",
  T: "0C6C 3C33",
  U: "0C0514234354656C",
  V: "0C336C",
  W: "0C1338536C",
  X: "0C63 6C03",
  Y: "0C376C 3733",
  Z: "0C6C0363",
  "[": "4D2D2242",
  "\\": "1D62",
  "]": "2D4D4222",
  "^": "193C59",
  _: "0161",
  "`": "2C4A",
  a: "19596863 66160504134365",
  b: "0C03 0729596864532305",
  c: "6859190804135364",
  d: "6C63 6749190804134365",
  e: "066668591908041353",
  f: "6B5C3C2B23 0848",
  g: "6961501001 6749190805144466",
  h: "0C03 0729596863",
  i: "193933 1353 3C3B",
  j: "295951401001 5C5B",
  k: "1C13 5915 3763",
  l: "1C3C33 1353",
  m: "0309 0819293833 3849596863",
  n: "0309 0729596863",
  o: "130408195968645313",
  p: "0900 0729596864532305",
  q: "6960 6749190804134365",
  r: "1913 17395968",
  s: "59190807165665645303",
  t: "2C24335364 0959",
  u: "0904134365 6963",
  v: "093369",
  w: "0913375369",
  x: "0963 6903",
  y: "0933 69211000",
  z: "09690363",
  "{": "5D4D3C392818 2837334252",
  "|": "3D31",
  "}": "1D2D3C394858 4837332212",
  "~": "07182837465667",
  "¢": "592918152454 3B32",
  "£": "6B5C3C2B250363 0848",
  "¤": "25182949585645 2516 0A29 6A49 0425 6445",
  "¥": "0C386C 3833 1757 1555",
  "€": "6B5C3C1A15335364 0949 0646",
  "¬": "086865",
  "¦": "3D39 3531",
  "§": "5C2C1B1A575645 2918174544 54432313",
  "°": "2C4C4A2A2C",
  "±": "3B35 0868 0363",
  "×": "1955 5915",
  "÷": "0767 3A39 3534",
  "·": "3747483837",
  µ: "0900 04134365 6963",
  "¡": "3C3B 3933",
  "¿": "3C3B 3938060413536465",
  "«": "391735 694765",
  "»": "092705 395735",
  ß: "030B1C4C5B593867645333",
  Æ: "033C6C 3C3363 1636 3858",
  æ: "0929383423130405166668594938 344363",
  Ø: "2314050A1B2C4C5B6A65544323 036C",
  ø: "130408195968645313 0369",
  Ð: "131C3C5B6966543313 0838",
  ð: "130407185867 2C69645313 2A5C",
  Þ: "030C 0A5A69675606",
  þ: "0C00 0729596864532305",
  ı: "193933 1353",
  "–": "0767",
  "—": "0767",
};

/** Combining marks, at the height that suits a small letter. */
const MARKS: Record<string, string> = {
  "\u0300": "2C4B",
  "\u0301": "2B4C",
  "\u0302": "1B3C5B",
  "\u0303": "1B2C4B5C",
  "\u0308": "1B2B 4B5B",
  "\u030a": "3A2B3C4B3A",
  "\u030c": "1C3B5C",
  "\u0327": "33424120",
};
const LOOKALIKES: Record<string, string> = { "‘": "'", "’": "'", "“": '"', "”": '"', "−": "-" };
const UNKNOWN = "13535B1B13";

export const CELL_WIDTH = 9;
export const CELL_HEIGHT = 16;
/** Puts strokes on the middles of pixels. */
const MARGIN = 1.5;
/** As fractions of the cell. */
export const BASELINE = (3 + MARGIN) / CELL_HEIGHT;
export const CAP_LINE = (12 + MARGIN) / CELL_HEIGHT;
const CAPITAL_MARK_RISE = 2.5;

function parse(strokes: string, rise = 0): number[][] {
  if (strokes === "") return [];
  return strokes.split(" ").map((stroke) =>
    Array.from(stroke, (digit, index) => {
      const value = Number.parseInt(digit, 16) + MARGIN;
      return index % 2 === 0 ? value / CELL_WIDTH : (value + rise) / CELL_HEIGHT;
    }),
  );
}

function build(character: string): number[][] {
  if (/[\s\p{Cc}]/u.test(character)) return [];
  const [letter, ...marks] = (LOOKALIKES[character] ?? character).normalize("NFD");
  const base = GLYPHS[letter === "i" && marks.length > 0 ? "ı" : letter];
  if (base === undefined) return parse(UNKNOWN);
  const isCapital = letter !== letter.toLowerCase();
  const accents = marks.flatMap((mark) =>
    parse(MARKS[mark] ?? "", isCapital && mark !== "\u0327" ? CAPITAL_MARK_RISE : 0),
  );
  return [...parse(base), ...accents];
}

const built = new Map<string, number[][]>();

/** A character's strokes in the unit square, y upwards. One that the font lacks is a box. */
export function strokesOf(character: string): number[][] {
  let strokes = built.get(character);
  if (!strokes) {
    strokes = build(character);
    built.set(character, strokes);
  }
  return strokes;
}
