// What a Pass rule serves: stream files, and source members.
import { lookup } from "mrmime";
import { isEbcdic, UTF_8 } from "../ccsid/catalog.ts";
import { decode, loadCcsid } from "../ccsid/index.ts";
import { savedText } from "../ccsid/saved-text.ts";
import { fileName } from "../compiler/library.ts";
import { ErrnoError } from "../system/streams/errors.ts";
import type { Stream } from "../system/streams/file-system.ts";
import { type StreamTree, streamTreeOf } from "../system/streams/tree.ts";
import { isText } from "./conversion.ts";
import { INCLUDES_TYPE } from "./head.ts";
import { LONGEST_PAGE } from "./output.ts";
import { Refusal } from "./refusal.ts";
import type { Settings } from "./settings.ts";

const CHUNK_SIZE = 256 << 10;
const MEMBER = /^\/QSYS\.LIB\/[^/]+\.LIB\/([^/]+)\.FILE\/([^/]+)\.MBR$/i;
const CHARSETS: Record<number, string | undefined> = { 819: "iso-8859-1", 1252: "windows-1252" };

export interface Document {
  path: string;
  type: string;
  size: number;
  modified: Date | undefined;
  text(): Promise<string>;
  /** What is sent, with the charset if it is text, and the length if that is known. */
  content(): Promise<{ body: BodyInit; charset?: string; length?: number }>;
}

function typeOf(path: string, { options }: Settings): string {
  const extension = /\.[^./]*$/.exec(path)?.[0].toLowerCase() ?? "";
  const known = /^\.(shtml|htmls)$/.test(extension) ? INCLUDES_TYPE : lookup(extension);
  return options.types?.[extension] ?? known ?? "application/octet-stream";
}

/** The file is opened at the first read, so a body that nobody wants holds nothing. */
function streamOf(tree: StreamTree, path: string, size: number): ReadableStream<Uint8Array> {
  let file: Stream | undefined;
  let position = 0;
  const pull = (controller: ReadableStreamDefaultController<Uint8Array>): void => {
    file ??= tree.open(path);
    const chunk = new Uint8Array(file.read(position, Math.min(CHUNK_SIZE, size - position)));
    position += chunk.length;
    controller.enqueue(chunk);
    if (chunk.length > 0 && position < size) return;
    file.close();
    if (position < size) controller.error(new Error(`${path} has shrunk`));
    else controller.close();
  };
  return new ReadableStream({ pull, cancel: () => file?.close() }, { highWaterMark: 0 });
}

function streamFile(path: string, settings: Settings): Document | "folder" {
  const tree = streamTreeOf(settings.system);
  const { isFolder, size, modified, ccsid } = tree.info(path);
  if (isFolder) return "folder";
  const type = typeOf(path, settings);
  const text = async (): Promise<string> => {
    if (size > LONGEST_PAGE) throw new Error(`${path} has over ${LONGEST_PAGE} bytes to convert`);
    await loadCcsid(ccsid);
    const swapped = decode(tree.readBytes(path), ccsid).replace(/^\ufeff/, "");
    return isEbcdic(ccsid) ? swapped.replaceAll("\u0085", "\n") : swapped;
  };
  const content: Document["content"] = async () => {
    const hasText = isText(type, settings.options.textTypes) && ccsid !== 65535;
    const charset = hasText ? (ccsid === UTF_8 ? "utf-8" : CHARSETS[ccsid]) : undefined;
    if (hasText && !charset) return { body: await text(), charset: "utf-8" };
    const body =
      size > CHUNK_SIZE ? streamOf(tree, path, size) : new Uint8Array(tree.readBytes(path));
    return { body, charset, length: size };
  };
  return { path, type, size, modified, text, content };
}

/** A source file is the folder of its name. */
function sourceMember(path: string, settings: Settings): Document {
  const [, file, member] = MEMBER.exec(path.toUpperCase()) ?? [];
  if (!member) throw new Refusal(403);
  const { sources } = settings.system.catalog;
  const found = sources
    .members(member)
    .find((each) => each.toUpperCase().split("/").at(-2) === file);
  if (!found) throw new Refusal(404);
  const body = savedText(sources.read(found).content);
  const type = typeOf(fileName(found), settings);
  return {
    path,
    type: isText(type, undefined) ? type : "text/plain",
    size: body.length,
    modified: undefined,
    text: async () => body,
    content: async () => ({ body, charset: "utf-8" }),
  };
}

/** Hidden files, such as those of version control, are not served. */
export function findDocument(path: string, settings: Settings): Document | "folder" {
  if (/^\/QSYS\.LIB\//i.test(path)) return sourceMember(path, settings);
  if (/\/\.(?!well-known\/)/.test(path)) throw new Refusal(404);
  try {
    return streamFile(path, settings);
  } catch (error) {
    if (!(error instanceof ErrnoError)) throw error;
    throw new Refusal(/^(ENOENT|ENOTDIR|ENAMETOOLONG)$/.test(error.code) ? 404 : 403);
  }
}

/** The name of the document that stands for a folder. */
export function welcomeIn(folder: string, settings: Settings): string {
  const { welcome = ["index.html"] } = settings.options;
  const tree = streamTreeOf(settings.system);
  const name = welcome.find((each) => tree.find(`${folder}/${each}`)?.isFolder === false);
  if (!name) throw new Refusal(403);
  return name;
}

export async function documentResponse(
  document: Document,
  type: string,
  since: string | null,
): Promise<Response> {
  const modified = document.modified?.toUTCString();
  const headers: Record<string, string> = modified ? { "last-modified": modified } : {};
  if (modified && since && Date.parse(modified) <= Date.parse(since))
    return new Response(null, { status: 304, headers });
  const { body, charset, length } = await document.content();
  const shown = type === INCLUDES_TYPE ? "text/html" : type;
  headers["content-type"] = charset ? `${shown}; charset=${charset}` : shown;
  if (length !== undefined) headers["content-length"] = String(length);
  return new Response(body, { headers });
}
