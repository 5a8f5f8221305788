// The words of CHSET, CHXSET and CHYSET (SC41-3718, chapter 3). Only their first four letters
// count. Each group is a choice of one, and its first word is the default.
import { fail } from "../errors.ts";

/** `late` groups may still change once plotting has begun. */
interface Group {
  words: string[];
  late?: boolean;
}

function early(words: string): Group {
  return { words: words.split(" ") };
}

function late(words: string): Group {
  return { words: words.split(" "), late: true };
}

export const CHART_OPTIONS = [
  early("YVERTICAL XVERTICAL"),
  late("IDRAW DRAW NDRAW"),
  late("MBAR CBAR FBAR"),
  late("VONTOP VINSIDE"),
  early("NCBOX CBOX CBACK"),
  late("NOCURVE CURVE"),
  late("ABSOLUTE RELATIVE"),
  early("ABREV FULL LETTER"),
  early("HCENTER HLEFT HRIGHT"),
  early("HEADING NOHEADING"),
  early("HTOP HBOTTOM"),
  late("RISERS NORISERS"),
  late("NBLABEL BLABEL"),
  early("NBKEY BKEY"),
  early("NKBOX KBOX"),
  late("LEGEND NOLEGEND"),
  early("KNORMAL KREVERSED"),
  late("LINES NOLINES"),
  late("MARKERS NOMARKERS"),
  late("NBNOTE BNOTE"),
  late("NONBOX NBOX"),
  late("NPGFS PGFS"),
  late("SPILABEL SPISLICE"),
  early("PIEKEY SPIDER"),
  early("NOPROPIE PROPIE"),
  late("PERPIE ABPIE"),
  late("FILL INFILL NOFILL"),
  late("NOVALUES VALUES CVALUES"),
  late("NBVALUES BVALUES"),
  late("NOMOUNTAIN"),
  late("XNODUP"),
  late("YNODUP"),
];

export const AXIS_OPTIONS = [
  early("AXIS NOAXIS"),
  early("LOWAXIS MIDDLE HIGHAXIS INTERCEPT"),
  early("LINEAR LOGARITHMIC"),
  early("FORCEZERO NOFORCEZERO"),
  early("NTICK PTICK XTICK PLAIN"),
  early("ATCENTER ATEND ATABOVE"),
  early("LABADJACENT LABMIDDLE NOLAB"),
  early("NUMERIC ALPHANUMERIC DATE"),
  early("NOSKIPMONTH SKIPMONTH"),
  early("NOGRID GRID"),
];

const NOT_BUILT = ["MOUNTAIN", "XDUP", "YDUP"];

export class Options {
  readonly #groups: Group[];
  readonly #chosen: Set<string>;

  constructor(groups: Group[]) {
    this.#groups = groups;
    this.#chosen = new Set(groups.map(({ words }) => words[0]));
  }

  has(word: string): boolean {
    return this.#chosen.has(word);
  }

  choose(text: string, isPlotting = false): void {
    const matches = (word: string): boolean => word.slice(0, 4) === text.slice(0, 4).toUpperCase();
    const unbuilt = NOT_BUILT.find(matches);
    if (unbuilt) fail("unsupported", `the chart option ${unbuilt} is not built`);
    const group = this.#groups.find(({ words }) => words.some(matches));
    if (!group) fail("argument", `'${text}' is not an option of this call`);
    if (isPlotting && !group.late) fail("order", `${text} must come before the first plot`);
    for (const word of group.words) this.#chosen[matches(word) ? "add" : "delete"](word);
  }
}
