// Most items lie within their clip, and vector formats are smaller and faster without it.
import type { Box } from "../geometry.ts";
import { boundsOfItems } from "../pick.ts";
import type { Item, Picture } from "../picture.ts";

/** Whether the clip hides a part of the item that the picture's edge would not. */
export function isCutBy(item: Item, clip: Box, { width, height }: Picture): boolean {
  if (clip.left <= 0 && clip.top <= 0 && clip.right >= width && clip.bottom >= height) return false;
  const { left, top, right, bottom } = boundsOfItems([item]);
  const reach = item.kind === "lines" ? item.width / 2 : 0;
  const isCutAcross = left - reach < clip.left || right + reach > clip.right;
  return isCutAcross || top - reach < clip.top || bottom + reach > clip.bottom;
}
