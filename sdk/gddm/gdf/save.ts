// A page's segments as a GDF stream, all in one set of coordinates.
import { bigEndian } from "../../image/bytes.ts";
import { restateSegment, type Segment } from "../display/segment.ts";
import type { Engine } from "../engine.ts";
import { compose, frameOf, heightOf, invert, type Limits, limitsOf, widthOf } from "../geometry.ts";
import { Code, Extra, VERSION } from "./codes.ts";
import { Format } from "./coordinates.ts";
import { GdfWriter } from "./write.ts";

/** The longer side of the picture space, in halfwords. The rest of their range is for overhang. */
const HALFWORD_SPAN = 30000;

/** Floats are in the present window's coordinates. Halfwords are alike on both axes. */
function limitsFor({ graphics: { space, drawing } }: Engine, format: Format): Limits {
  if (format === Format.Float) return limitsOf(drawing.frame, space);
  const scale = HALFWORD_SPAN / Math.max(widthOf(space), heightOf(space));
  return [0, Math.round(widthOf(space) * scale), 0, Math.round(heightOf(space) * scale) || 1];
}

/** The orders of the segments named, or with no ids of all. Those in no segment are not kept. */
export function gdfOrders(
  engine: Engine,
  ids: number[],
  format: Format,
  description = "",
): Uint8Array[] {
  const { drawing, space } = engine.graphics;
  drawing.checkClosed();
  const segments: Segment[] =
    ids.length > 0
      ? [...new Set(ids)].map((id) => drawing.segment(id))
      : [...drawing.chain].filter(({ id }) => id >= 0);
  const limits = limitsFor(engine, format);
  const frame = format === Format.Float ? drawing.frame : frameOf(limits, space);
  const writer = new GdfWriter(format, engine.codePage);
  writer.order(Code.Comment, [...bigEndian(format, 2), ...writer.coordinates(limits)]);
  const inches = [widthOf(space), heightOf(space)].map(
    (side) => side / engine.device.model.resolution,
  );
  writer.extra(Extra.Header, [
    VERSION,
    ...inches,
    Number(engine.options.profile === "ibmi"),
    ...limits,
  ]);
  writer.extraText(Extra.Description, description);
  for (const { type, id, name } of engine.device.symbols.values()) {
    writer.extraText(Extra.SymbolSet, `${type} ${id} ${name}`);
  }
  for (const segment of segments) {
    const whole = { ...segment, defaults: segment.defaults ?? engine.work.defaults };
    const change = compose(segment.frame, invert(frame));
    writer.segment(segment.frame === frame ? whole : restateSegment(whole, change, frame));
  }
  return writer.orders;
}
