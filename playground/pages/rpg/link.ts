// A project as the text of a link: its format's version, a dot, and deflated JSON in Base64URL.
// It follows the `#` of the address, so it reaches no server.
import type { Content, Project } from "./project.ts";

const VERSION = "1";
/** Characters. Firefox takes no longer address. */
const LONGEST_LINK = 1_000_000;
const LARGEST_PROJECT = 16 << 20;

type Packed = Omit<Project, "files"> & { files: Record<string, string | { base64: string }> };

function toBase64(bytes: Uint8Array): string {
  const binary = Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
  return btoa(binary).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(atob(text.replaceAll("-", "+").replaceAll("_", "/")), (character) =>
    character.charCodeAt(0),
  );
}

export async function packLink({ title, files, program, parameters }: Project): Promise<string> {
  const tooLarge = new Error("This project is too large for a link. Download it instead.");
  if (Object.values(files).reduce((size, { length }) => size + length, 0) > LARGEST_PROJECT)
    throw tooLarge;
  const entries = Object.entries(files).map(([path, content]) => [
    path,
    typeof content === "string" ? content : { base64: toBase64(content) },
  ]);
  const json = new Blob([
    JSON.stringify({ title, program, parameters, files: Object.fromEntries(entries) }),
  ]);
  const deflated = new Response(json.stream().pipeThrough(new CompressionStream("deflate")));
  const link = `${VERSION}.${toBase64(new Uint8Array(await deflated.arrayBuffer()))}`;
  if (json.size > LARGEST_PROJECT || link.length > LONGEST_LINK) throw tooLarge;
  return link;
}

async function inflate(bytes: Uint8Array<ArrayBuffer>): Promise<Packed> {
  let size = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, stream) {
      size += chunk.length;
      if (size > LARGEST_PROJECT) throw new RangeError("too large");
      stream.enqueue(chunk);
    },
  });
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Response(stream.pipeThrough(limit)).json();
}

export async function unpackLink(link: string): Promise<Project> {
  const [, version, data] = /^(\d+)\.([\w-]*)/.exec(link) ?? [];
  if (Number(version) > Number(VERSION))
    throw new Error("This link was made by a later release of greenbar.");
  try {
    const { title, program, parameters, files } = await inflate(fromBase64(data));
    const entries = Object.entries(files).map(([path, content]): [string, Content] => [
      path,
      typeof content === "string" ? content : fromBase64(content.base64),
    ]);
    if (
      entries.length === 0 ||
      [title, program, parameters].some((text) => typeof text !== "string")
    )
      throw new TypeError("not a project");
    return { title, program, parameters, files: Object.fromEntries(entries) };
  } catch (cause) {
    throw new Error("This link is damaged, or was cut short on its way. Ask for it again.", {
      cause,
    });
  }
}
