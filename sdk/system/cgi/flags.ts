// The command strings of QzhbCgiParse and QzhbCgiUtils: flags, each perhaps with words after it.

export interface Flag {
  /** Without its hyphen. Letter case counts. */
  name: string;
  /** The words up to the next flag. Parentheses hold words together, and are taken off. */
  words: string[];
}

/** Undefined if the text does not start with a flag. */
export function flagsOf(text: string): Flag[] | undefined {
  const flags: Flag[] = [];
  for (const [token, enclosed] of text.matchAll(/\(([^()]*)\)(?= |$)|[^ ]+/g)) {
    if (/^-\w/.test(token)) flags.push({ name: token.slice(1), words: [] });
    else if (flags.length === 0) return undefined;
    else flags[flags.length - 1].words.push(enclosed ?? token);
  }
  return flags;
}
