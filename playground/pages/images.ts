// The Images page: view a scanned document, and convert it.
import "../styles/pages/images.css";
import type { ImageConversion } from "../../sdk/offload/tasks/images.ts";
import example from "../examples/images/lading.afp?url&no-inline";
import { button, field, Notice, select, spacer, toolbar } from "../ui/controls.ts";
import { counted, h } from "../ui/dom.ts";
import { acceptDrops, type Dropped, download, fetchBytes, picker, stemOf } from "../ui/files.ts";
import { Viewer } from "../ui/viewer.ts";
import { workers } from "../workers.ts";
import type { Page } from "./table.ts";

const TARGETS: Record<string, [extension: string, ImageConversion["write"]]> = {
  PDF: ["pdf", { format: "pdf" }],
  PNG: ["png", { format: "png" }],
  "TIFF, G4": ["tif", { format: "tiff" }],
  "TIFF, G3": ["tif", { format: "tiff", compression: "g3" }],
  "AFP, G4": ["afp", { format: "afp" }],
  "AFP, IBM MMR": ["afp", { format: "afp", compression: "mmr" }],
  "IOCA, G4": ["ioca", { format: "ioca" }],
  PBM: ["pbm", { format: "pbm" }],
};

async function convert({ path, file }: Dropped, target: string, notice: Notice): Promise<void> {
  const [extension, write] = TARGETS[target];
  const controller = new AbortController();
  const done = h("span", {}, "Converting… ");
  const onProgress = (pages: number): void =>
    done.replaceChildren(`${counted(pages, "page")} converted `);
  notice.say(
    done,
    button("Cancel", () => controller.abort()),
  );
  const bytes = new Uint8Array(await file.arrayBuffer());
  const { files, warnings } = await workers.run(
    "convertImage",
    { bytes, write },
    { signal: controller.signal, onProgress, transfer: true },
  );
  const stem = stemOf(path);
  const pages = files.map(({ page, data }): [string, Uint8Array] => [
    `${stem}-${String(page).padStart(4, "0")}.${extension}`,
    data,
  ]);
  const [name, data] =
    files.length > 1
      ? [`${stem}.zip`, await workers.run("zipFiles", pages)]
      : [`${stem}.${extension}`, files[0].data];
  const messages = [...warnings, ...files.flatMap((each) => each.warnings)].map(
    ({ message }) => message,
  );
  download(name, data);
  notice.say([`${name} has ${counted(data.length, "byte")}.`, ...messages].join("\n"));
}

export async function mount(root: HTMLElement): Promise<Page> {
  const [notice, viewer, name, target] = [
    new Notice(),
    new Viewer(workers),
    h("span", { class: "status" }),
    select(Object.keys(TARGETS)),
  ];
  let shown: Dropped;
  const take = notice.guard(([dropped]: Dropped[]) => {
    shown = dropped;
    name.textContent = dropped.path;
    return viewer.open(dropped.file);
  });
  const save = button(
    "Download",
    notice.guard(() => convert(shown, target.value, notice)),
    { class: "primary" },
  );
  const file = new Blob([await fetchBytes(example)]);
  root.append(
    toolbar(picker("Open a document", take), name, spacer(), field("Convert to", target), save),
    notice.element,
    viewer.element,
  );
  acceptDrops(root, take, (error) => notice.fail(error));
  await take([{ path: "lading.afp", file }]);
  return {};
}
