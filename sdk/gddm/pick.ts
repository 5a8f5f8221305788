// Which items cross an aperture. A line is hit only on the line, an area anywhere inside, and
// text and images anywhere in their boxes.
import {
  type Box,
  boundsOf,
  boxOf,
  clipLine,
  cornersOf,
  intersect,
  isEmpty,
  mapPoints,
  type Point,
} from "./geometry.ts";
import { checkPicture, type Item, type Owner, type Picture } from "./picture.ts";

function outlineOf(item: Item): number[][] {
  if (item.kind === "image") return [cornersOf(item.box)];
  if (item.kind === "text") return [mapPoints(item.matrix, cornersOf(boxOf(0, 0, 1, 1)))];
  return item.figures;
}

export function boundsOfItems(items: Item[]): Box {
  return boundsOf(items.length === 1 ? outlineOf(items[0]) : items.flatMap(outlineOf));
}

function crosses(points: number[], box: Box): boolean {
  for (let at = 2; at < points.length; at += 2) {
    const [x, y] = [points[at - 2], points[at - 1]];
    if (clipLine(box, x, y, points[at] - x, points[at + 1] - y)) return true;
  }
  return false;
}

function encloses(figures: number[][], x: number, y: number): boolean {
  let inside = false;
  for (const points of figures) {
    for (let at = 0, last = points.length - 2; at < points.length; last = at, at += 2) {
      const [x0, y0, x1, y1] = [points[last], points[last + 1], points[at], points[at + 1]];
      if (y0 > y !== y1 > y && x < x0 + ((y - y0) * (x1 - x0)) / (y1 - y0)) inside = !inside;
    }
  }
  return inside;
}

export function isHit(item: Item, aperture: Box): boolean {
  const box = item.clip ? intersect(item.clip, aperture) : aperture;
  if (isEmpty(box)) return false;
  const figures = outlineOf(item);
  if (figures.some((points) => crosses(points, box))) return true;
  return item.kind !== "lines" && encloses(figures, box.left, box.top);
}

/**
 * The named segment, and the tag, of the topmost item within `reach` pixels of a point. Unlike
 * GDDM's pick device it needs no tag and no detectable mark, so a viewer can use it on any picture.
 * For an item of a called segment, it gives the outermost caller.
 */
export function pickSegment(picture: Picture, { x, y }: Point, reach = 4): Owner | undefined {
  checkPicture(picture);
  const aperture = boxOf(x - reach, y - reach, 2 * reach, 2 * reach);
  const hit = picture.items.findLast(
    (item) => item.owners?.at(-1)?.segment && isHit(item, aperture),
  );
  return hit?.owners?.at(-1);
}
