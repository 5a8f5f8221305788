// Finds the tagged primitives of named segments that cross an aperture.
import { drawnSegment } from "./display/interpret.ts";
import type { Engine } from "./engine.ts";
import { type Box, overlaps } from "./geometry.ts";
import { boundsOfItems, isHit } from "./pick.ts";
import type { Owner } from "./picture.ts";
import { lookOf } from "./show.ts";

/** Each hit is a segment and tag, then those of its callers. The topmost is first. */
export function correlate(engine: Engine, aperture: Box, anySegment: boolean): Owner[][] {
  const { drawing, lookRevision } = engine;
  const look = lookOf(engine);
  const hits = new Map<string, Owner[]>();
  const counts = (owners: Owner[]): boolean =>
    owners[0].tag !== 0 && (anySegment || !!drawing.named.get(owners[0].segment)?.flags.detectable);
  for (const segment of drawing.chain) {
    const { chained, visible, detectable } = segment.flags;
    if (segment.id <= 0 || !chained) continue;
    if (!anySegment && !(visible && (detectable || segment.calls))) continue;
    const drawn = drawnSegment(drawing, segment, look, lookRevision);
    drawn.bounds ??= boundsOfItems(drawn.items);
    if (!overlaps(drawn.bounds, aperture)) continue;
    for (const item of drawn.items) {
      if (!item.owners || !counts(item.owners) || !isHit(item, aperture)) continue;
      const key = item.owners.map((owner) => `${owner.segment}/${owner.tag}`).join();
      hits.delete(key);
      hits.set(key, item.owners);
    }
  }
  return [...hits.values()].reverse();
}
