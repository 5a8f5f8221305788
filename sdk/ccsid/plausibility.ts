// Scores how much a text looks like something that a person or a program wrote. Text decoded in the
// wrong CCSID has controls, symbols inside words, mixed scripts, and letters of no one language.

const enum Kind {
  Lower,
  Upper,
  /** A letter of a script that has no case. */
  Caseless,
  Digit,
  Space,
  Punctuation,
  /** The ASCII characters that the national EBCDIC CCSIDs give up for their own letters. */
  Variant,
  Symbol,
  Control,
}

const KINDS: [RegExp, Kind][] = [
  [/[ \t\n\r\f\x85\u3000]/, Kind.Space],
  [/\p{C}|\ufffd/u, Kind.Control],
  [/[µªº]/, Kind.Symbol],
  [/\p{Ll}/u, Kind.Lower],
  [/\p{Lu}/u, Kind.Upper],
  [/[\p{L}\p{M}]/u, Kind.Caseless],
  [/\d/, Kind.Digit],
  [/[#$@[\\\]^`{|}~!]/, Kind.Variant],
  [/[!-~«»¿¡£€–—‘-„、。，「」]/, Kind.Punctuation],
];

const WEIGHTS = [1, 0.9, 0.9, 1, 1, 0.7, 0.6, -0.5, -3];
const BROKEN_WORD = -2;
const PROGRAM_SYNTAX = 2.5;
const FOREIGN_LETTER = -2;
const COMMON_FRAGMENT = 1;

/** For each language: its letters beyond ASCII, and fragments that are common in it. */
const LANGUAGES: [letters: RegExp, fragments: RegExp][] = [
  [/[äöüß]/, /für|über|ück|üss|ähl|önn|änd|ült|öße|ügb|ühr|ösch/g],
  [/[àâçéèêëîïôùûœ]/, /ée|és\b| à |ère|être|ré|dé|té|çai|ça\b/g],
  [/[áéíóúñü]/, /ión|ño|ña|ía\b|más|está|núm|ál/g],
  [/[áâãàçéêíóôõú]/, /ção|ão\b|ões| é |vá|ív|ári/g],
  [/[àèéìòù]/, / è |tà|più|può|ché/g],
  [/[æøåé]/, /på|ær|før|ør|ål|år|æng|øg|øk/g],
  [/[åäöé]/, /på|är|för|änd|ån|ää|ä |ös/g],
  [/[áðéíóúýþæö]/, /að|ið|þa|þe| í | á |ður/g],
  [/[ąćęłńóśźż]/, /ść|ię|ów|ła|ło|ży|że|ją|ąc/g],
  [/[áčďéěíňóřšťúůýžäľôĺŕ]/, /ní|ře|ří|ný|ží|ván|že|ť /g],
  [/[áéíóöőúüű]/, /ás|és|ér|ál|ő |kö|ül/g],
  [/[čćđšž]/, /či|šk|že|će|ič|št/g],
  [/[ăâîşţ]/, /ă |în|şi|ţi/g],
  [/[\u0307çğıöşü]/, /ır|ın|lı|ği|iç|şl|ış|ün/g],
  [/[ąčęėįšųūžāēģīķļņ]/, /ų |ės|iš|ās|ēt|īb|ša|ā /g],
  [/[äöõüšž]/, /õi|ää|üü|või|ük/g],
  [/[\u0400-\u045fґ]/, /ст|но|то|на|ен|ов|ни|ра|не|по/g],
  [/[\u0386-\u03ce]/, /το|ου|αι|τη|να|ος|ει|ης/g],
  [/[\u05d0-\u05ea]/, /\u05d9\u05dd|\u05d5\u05ea| \u05d4| \u05dc/g],
  [/[\u0621-\u06d3\ufb50-\ufefc]/, /\u0627\u0644|\u0629 |\u0645\u0646|\u0641\u064a/g],
  [/[\u0e01-\u0e4e]/, /\u0e32\u0e23|\u0e21\u0e48|\u0e48\u0e32|\u0e49\u0e32/g],
  [/[\u0e81-\u0edd]/, /\u0e81\u0eb2|\u0eb2\u0e99/g],
  [/[\u0901-\u0963]/, /\u0915\u0947|\u0939\u0948|\u094d\u0930/g],
  [/[\u3005-\u30ff\u4e00-\u9fff\uff21-\uff9f]/, /[\u3041-\u30fc]|[ｶ-ﾄﾊ-ﾎ]ﾞ|ｼ[ｬｭｮ]/g],
  [/[\u4e00-\u9fff]/, /[的一是不在有中大为為上个個用时時文件无無法出数數名]/g],
  [/[\uac00-\ud7a3]/, /[이다의는에을를하가지로한서니습수기사]/g],
];

/** Brackets that close, and operators, made of the characters that vary between CCSIDs. */
const SYNTAX = /\[[^[\]{}]*\]|\{[^{}]*\}|\|\||!=/g;

function kindOf(character: string): Kind {
  return KINDS.find(([pattern]) => pattern.test(character))?.[1] ?? Kind.Symbol;
}

function isLetter(kind: Kind): boolean {
  return kind <= Kind.Caseless;
}

/** Latin, or one of the alphabets that are not written in the same word with it. */
function scriptOf(letter: string): "latin" | "other" | "any" {
  if (letter < "\u0300") return "latin";
  return (letter >= "\u0370" && letter < "\u3000") || letter >= "\ufb00" ? "other" : "any";
}

function breaksWord(characters: string[], kinds: Kind[], index: number): boolean {
  const [before, kind, after] = [kinds[index - 1], kinds[index], kinds[index + 1]];
  const character = characters[index];
  if (!isLetter(kind)) return kind >= Kind.Variant && isLetter(before) && isLetter(after);
  if (!isLetter(before)) {
    // Few words are one letter beyond ASCII, unless it stands between blanks.
    const national = character > "\x7f" && scriptOf(character) !== "any";
    return national && !isLetter(after) && !(before === Kind.Space && after === Kind.Space);
  }
  const previous = characters[index - 1];
  const scripts = [scriptOf(previous), scriptOf(character)];
  if (scripts.includes("latin") && scripts.includes("other")) return true;
  if (character < "\x80" && previous < "\x80") return false;
  const inCapitals = before === Kind.Upper && kinds[index - 2] === Kind.Upper;
  return (before === Kind.Lower && kind === Kind.Upper) || (inCapitals && kind === Kind.Lower);
}

/** How well the letters beyond ASCII suit the language that they suit best. */
function languageScore(text: string): number {
  const lower = text.toLowerCase();
  const counts = new Map<string, number>();
  for (const letter of lower.match(/(?![\0-\x7f])[\p{L}\p{M}]/gu) ?? []) {
    counts.set(letter, (counts.get(letter) ?? 0) + 1);
  }
  if (counts.size === 0) return 0;
  const scores = LANGUAGES.map(([letters, fragments]) => {
    let score = (lower.match(fragments)?.length ?? 0) * COMMON_FRAGMENT;
    for (const [letter, count] of counts) {
      if (!letters.test(letter)) score += count * FOREIGN_LETTER;
    }
    return score;
  });
  return Math.max(...scores);
}

/** About 1 for each character of good text. */
export function plausibility(text: string): number {
  const characters = [...text];
  const known = new Map([...new Set(characters)].map((each) => [each, kindOf(each)]));
  const kinds = characters.map((character) => known.get(character) as Kind);
  let score = languageScore(text) + (text.match(SYNTAX)?.length ?? 0) * PROGRAM_SYNTAX;
  kinds.forEach((kind, index) => {
    score += WEIGHTS[kind];
    if (breaksWord(characters, kinds, index)) score += BROKEN_WORD;
  });
  return score;
}
