// Every call that we know of, by group. To add one, add an entry to its group.
import { ATTRIBUTE_CALLS } from "./attributes.ts";
import { CHART_CALLS } from "./charts.ts";
import { CONTROL_CALLS } from "./control.ts";
import { DEVICE_CALLS, PAGE_CALLS } from "./devices.ts";
import { FIELD_CALLS, FIELD_LIST_CALLS } from "./fields.ts";
import { GEOMETRY_CALLS } from "./geometry.ts";
import { IMAGE_DEVICE_CALLS } from "./image-devices.ts";
import { IMAGE_CALLS } from "./images.ts";
import { INPUT_CALLS } from "./input.ts";
import { MAP_CALLS, WINDOW_CALLS } from "./not-built.ts";
import { PARTITION_CALLS } from "./partitions.ts";
import { PRIMITIVE_CALLS } from "./primitives.ts";
import { PRINTING_CALLS } from "./printing.ts";
import { PROJECTION_CALLS } from "./projections.ts";
import { SEGMENT_CALLS } from "./segments.ts";
import { STORING_CALLS } from "./storing.ts";
import { SYMBOL_CALLS } from "./symbols.ts";

export const GROUPS = {
  Control: CONTROL_CALLS,
  Devices: DEVICE_CALLS,
  Pages: PAGE_CALLS,
  Partitions: PARTITION_CALLS,
  Geometry: GEOMETRY_CALLS,
  "Primitives and text": PRIMITIVE_CALLS,
  Attributes: ATTRIBUTE_CALLS,
  "Symbol sets": SYMBOL_CALLS,
  Segments: SEGMENT_CALLS,
  Storing: STORING_CALLS,
  Input: INPUT_CALLS,
  Fields: FIELD_CALLS,
  "Field lists": FIELD_LIST_CALLS,
  Images: IMAGE_CALLS,
  Projections: PROJECTION_CALLS,
  "Image devices": IMAGE_DEVICE_CALLS,
  Printing: PRINTING_CALLS,
  Charts: CHART_CALLS,
  Maps: MAP_CALLS,
  "Operator windows": WINDOW_CALLS,
};

type Groups = (typeof GROUPS)[keyof typeof GROUPS];
type Merged<Union> = (Union extends unknown ? (member: Union) => void : never) extends (
  all: infer All,
) => void
  ? All
  : never;

export const CALLS: Merged<Groups> = Object.assign({}, ...Object.values(GROUPS));
