// A document as XML-INTO and DATA-INTO see it. An XML attribute and a member of a JSON object are
// children like any other, and a JSON array is as many children of one name.

export interface Item {
  /** Empty for the outermost value of a JSON document, which matches any name. */
  name: string;
  /** Missing for JSON's null, which leaves its variable as it is. */
  text: string | undefined;
  children: Item[];
  /** Set where it matters: `fmt` and `adjust` as attributes, and an object for a field. */
  kind?: "attribute" | "object";
}

/** Documents are walked by recursion. */
export const DEEPEST_DOCUMENT = 1000;
