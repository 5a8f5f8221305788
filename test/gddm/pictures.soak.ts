// Runs the examples again, to check that the SVG and the PNG of each agree, and the round trip of
// GDF on more pictures. With GDDM_PICTURES set to a folder, the pictures are left there to be seen.
import { thorough } from "./example.ts";

thorough.isOn = true;
await import("./guide-graphics.test.ts");
await import("./guide-input.test.ts");
await import("./guide-fields.test.ts");
await import("./guide-images.test.ts");
await import("./drawing.test.ts");
await import("./charts.test.ts");
await import("./programs.test.ts");
await import("./gdf.test.ts");
