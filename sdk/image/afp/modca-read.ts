// The image objects of a MO:DCA or AFP file. Each is one page here, wherever the file puts it.
import { concatenate } from "../../core/bytes.ts";
import { badImage, unsupported } from "../bitmap.ts";
import { refusedPage, type StoredImage, type StoredPage } from "../page.ts";
import { type ImageSize, readContents, readSize } from "./ioca-fields.ts";
import { pageOfContent } from "./ioca-read.ts";
import { Id, structuredFields } from "./modca-fields.ts";

const OTHER_OBJECTS: Record<number, string> = {
  [Id.TextData]: "text",
  [Id.GraphicsData]: "graphics",
  [Id.BarCodeData]: "bar codes",
  [Id.ContainerData]: "object containers",
};

interface ImageObject {
  descriptor?: ImageSize;
  /** IOCA fields run on from one of these to the next. */
  data: Uint8Array[];
}

function pagesOf({ descriptor, data }: ImageObject): StoredPage[] {
  const { contents } = readContents(concatenate(data));
  if (contents.length === 0)
    return [refusedPage("none", badImage("the image object holds no IOCA image"))];
  return contents.map((content) => pageOfContent(content, descriptor));
}

export function readModca(bytes: Uint8Array): StoredImage {
  const damage: string[] = [];
  const others = new Set<string>();
  const objects: (ImageObject | "IM")[] = [];
  let open: ImageObject | undefined;
  let documents = 0;
  const current = (): ImageObject => {
    if (open) return open;
    open = { data: [] };
    objects.push(open);
    return open;
  };
  for (const { id, data } of structuredFields(bytes, damage)) {
    if (id === Id.BeginImage || id === Id.EndImage) open = undefined;
    else if (id === Id.ImageDescriptor) current().descriptor = readSize(data);
    else if (id === Id.ImageData) current().data.push(data);
    else if (id === Id.BeginImImage) objects.push("IM");
    else if (id === Id.BeginDocument) documents++;
    else if (id === Id.EndDocument) documents--;
    else if (id in OTHER_OBJECTS) others.add(OTHER_OBJECTS[id]);
  }
  if (documents > 0 && damage.length === 0) damage.push("the file ends inside a document");
  const pages = objects.flatMap((object) =>
    object === "IM"
      ? refusedPage("IM", unsupported("the IM image of the IBM 3800 and 4250 printers"))
      : pagesOf(object),
  );
  const leftOut =
    others.size > 0
      ? `only IOCA images are read, not the file's ${[...others].join(", ")}`
      : undefined;
  return { pages, damage, leftOut };
}
