// XML as the events of XML-SAX, and as a tree. No entity but the five predefined ones is ever
// expanded, so a document can neither reach a file nor grow.
import { SaxesParser } from "saxes";
import { XmlEvent } from "../../compiler/rpg/xml-events.ts";
import { DEEPEST_DOCUMENT, type Item } from "./tree.ts";

export type Event = [kind: XmlEvent, text: string];

export interface XmlFault {
  /** Characters before it. */
  offset: number;
  message: string;
}

const PREDEFINED: Record<string, string | undefined> = {
  amp: "&",
  apos: "'",
  gt: ">",
  lt: "<",
  quot: '"',
};
/** Brackets a reference in the parser's text. No document can contain this character. */
const MARK = "\uffff";
const IN_TEXT = {
  text: XmlEvent.CHARS,
  predefined: XmlEvent.PREDEF_REF,
  numeric: XmlEvent.UCS2_REF,
  unknown: XmlEvent.UNKNOWN_REF,
};
const IN_ATTRIBUTE = {
  text: XmlEvent.ATTR_CHARS,
  predefined: XmlEvent.ATTR_PREDEF_REF,
  numeric: XmlEvent.ATTR_UCS2_REF,
  unknown: XmlEvent.UNKNOWN_ATTR_REF,
};

function referenceEvent(name: string, kinds: typeof IN_TEXT): Event {
  if (Object.hasOwn(PREDEFINED, name)) return [kinds.predefined, PREDEFINED[name] as string];
  if (!name.startsWith("#")) return [kinds.unknown, name];
  return [kinds.numeric, String.fromCodePoint(Number(`0${name.slice(1)}`))];
}

function addText(events: Event[], marked: string, kinds: typeof IN_TEXT): void {
  for (const [index, piece] of marked.split(MARK).entries()) {
    if (index % 2 === 1) events.push(referenceEvent(piece, kinds));
    else if (piece !== "") events.push([kinds.text, piece]);
  }
}

/** The events of a document, up to its first fault. */
export function xmlEvents(document: string): { events: Event[]; fault?: XmlFault } {
  const events: Event[] = [[XmlEvent.START_DOCUMENT, ""]];
  const add = (kind: XmlEvent, text: string | undefined): unknown =>
    text !== undefined && events.push([kind, text]);
  const parser = new SaxesParser();
  let depth = 0;
  // The parser would resolve references itself, but each is an event here.
  const parseEntity = (name: string): string => {
    const isCharacter =
      /^#(\d+|x[\da-fA-F]+)$/.test(name) && Number(`0${name.slice(1)}`) <= 0x10ffff;
    if (!isCharacter && !/^[\p{L}_:][\p{L}\p{N}_:.-]*$/u.test(name))
      parser.fail("malformed reference.");
    return MARK + name + MARK;
  };
  Object.assign(parser, { parseEntity });
  parser.on("xmldecl", ({ version, encoding, standalone }) => {
    add(XmlEvent.VERSION_INFO, version);
    add(XmlEvent.ENCODING_DECL, encoding);
    add(XmlEvent.STANDALONE_DECL, standalone);
  });
  parser.on("doctype", (text) => add(XmlEvent.DOCTYPE_DECL, `<!DOCTYPE${text}>`));
  parser.on("comment", (text) => add(XmlEvent.COMMENT, text));
  parser.on("processinginstruction", ({ target, body }) =>
    events.push([XmlEvent.PI_TARGET, target], [XmlEvent.PI_DATA, body]),
  );
  parser.on("opentagstart", ({ name }) =>
    ++depth > DEEPEST_DOCUMENT
      ? parser.fail("elements are nested too deep.")
      : add(XmlEvent.START_ELEMENT, name),
  );
  parser.on("attribute", ({ name, value }) => {
    add(XmlEvent.ATTR_NAME, name);
    addText(events, value, IN_ATTRIBUTE);
    add(XmlEvent.END_ATTR, name);
  });
  parser.on("text", (text) => depth > 0 && addText(events, text, IN_TEXT));
  parser.on("cdata", (text) =>
    events.push(
      [XmlEvent.START_CDATA, "<![CDATA["],
      [XmlEvent.CHARS, text],
      [XmlEvent.END_CDATA, "]]>"],
    ),
  );
  parser.on("closetag", ({ name }) => {
    depth--;
    add(XmlEvent.END_ELEMENT, name);
  });
  try {
    parser.write(document).close();
  } catch (error) {
    return {
      events,
      fault: { offset: parser.position, message: (error as Error).message.replace(/\.$/, "") },
    };
  }
  add(XmlEvent.END_DOCUMENT, "");
  return { events };
}

const STARTS = new Set([XmlEvent.START_ELEMENT, XmlEvent.ATTR_NAME]);
const ENDS = new Set([XmlEvent.END_ELEMENT, XmlEvent.END_ATTR]);
const UNKNOWN = new Set([XmlEvent.UNKNOWN_REF, XmlEvent.UNKNOWN_ATTR_REF]);
const TEXTS = new Set([...Object.values(IN_TEXT), ...Object.values(IN_ATTRIBUTE)]);

/** An item whose one child is the outermost element. An unknown reference stays as it is written. */
export function xmlTree(events: Event[]): Item {
  const open: Item[] = [{ name: "", text: "", children: [] }];
  for (const [kind, text] of events) {
    const item = open[open.length - 1];
    if (STARTS.has(kind)) {
      const child: Item = { name: text, text: "", children: [] };
      if (kind === XmlEvent.ATTR_NAME) child.kind = "attribute";
      item.children.push(child);
      open.push(child);
    } else if (ENDS.has(kind)) open.pop();
    else if (TEXTS.has(kind)) item.text += UNKNOWN.has(kind) ? `&${text};` : text;
  }
  return open[0];
}
