// Files in and out of a page: drops, pickers and downloads.
import { button } from "./controls.ts";
import { h } from "./dom.ts";

export interface Dropped {
  /** With `/` between folders. */
  path: string;
  file: Blob;
}

const MOST_FILES = 10_000;
const NOT_WANTED = /(^|\/)(\.[^/]*|node_modules)(\/|$)/;

/** Its bytes are kept as they are, even if they look like text. */
export function isDataFile(path: string): boolean {
  return /\.(dat|data|bin|ebc)$/i.test(path);
}

export function stemOf(path: string): string {
  return path.replace(/^.*\//, "").replace(/(.)\.[^.]*$/, "$1");
}

async function collect(entry: FileSystemEntry, found: Dropped[]): Promise<void> {
  const path = entry.fullPath.slice(1);
  if (NOT_WANTED.test(path)) return;
  if (found.length > MOST_FILES)
    throw new Error(`At most ${MOST_FILES} files can be opened at once.`);
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) =>
      (entry as FileSystemFileEntry).file(resolve, reject),
    );
    found.push({ path, file });
    return;
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const next = () =>
    new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
  for (let entries = await next(); entries.length > 0; entries = await next())
    for (const inner of entries) await collect(inner, found);
}

async function droppedFiles({ items }: DataTransfer): Promise<Dropped[]> {
  // The items can be read only until the first await.
  const sources = [...items].map((item) => item.webkitGetAsEntry() ?? item.getAsFile());
  const found: Dropped[] = [];
  for (const source of sources) {
    if (source instanceof File) found.push({ path: source.name, file: source });
    else if (source) await collect(source, found);
  }
  if (found.length === 0) throw new Error("There are no files in what was dropped.");
  return found;
}

/** Makes `target` take files and folders, ahead of any editor inside it. */
export function acceptDrops(
  target: HTMLElement,
  take: (files: Dropped[]) => unknown,
  fail: (error: unknown) => void,
): void {
  const listen = (
    type: "dragover" | "dragleave" | "drop",
    act?: (data: DataTransfer) => void,
  ): void => {
    const listener = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      event.stopPropagation();
      target.classList.toggle("dropping", type === "dragover");
      act?.(event.dataTransfer);
    };
    target.addEventListener(type, listener, { capture: true });
  };
  listen("dragover");
  listen("dragleave");
  listen("drop", (data) => droppedFiles(data).then(take).catch(fail));
}

/** A button that opens files, for those who cannot drop them. */
export function picker(
  label: string,
  take: (files: Dropped[]) => unknown,
  kind: "file" | "files" | "folder" = "file",
): HTMLElement {
  const onchange = (): void => {
    const files = [...(input.files ?? [])].map((file) => ({
      path: file.webkitRelativePath || file.name,
      file,
    }));
    const wanted = files.filter(({ path }) => kind !== "folder" || !NOT_WANTED.test(path));
    input.value = "";
    if (wanted.length > 0) take(wanted);
  };
  const input = h("input", {
    type: "file",
    hidden: true,
    multiple: kind === "files",
    webkitdirectory: kind === "folder",
    onchange,
  });
  return h(
    "span",
    { class: "picker" },
    button(label, () => input.click()),
    input,
  );
}

export function download(name: string, content: Blob | Uint8Array | string): void {
  const href = URL.createObjectURL(
    new Blob([content as BlobPart], { type: "application/octet-stream" }),
  );
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export async function fetchBytes(url: string): Promise<Uint8Array<ArrayBuffer>> {
  const response = await fetch(url);
  if (response.ok) return new Uint8Array(await response.arrayBuffer());
  throw new Error(`${url} could not be fetched (status ${response.status}).`);
}
