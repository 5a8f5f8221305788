// Fetches the members and data files that an element's attributes name.
import { fileName, memberName } from "../../sdk/compiler/library.ts";
import { fetchBytes, isDataFile } from "../ui/files.ts";

export async function fetchMember(address: string): Promise<[string, Uint8Array]> {
  const name = decodeURIComponent(fileName(new URL(address, document.baseURI).pathname));
  return [name, await fetchBytes(address)];
}

/** Those of its `files` attribute, as a system takes them. */
export async function fetchMembers(
  element: HTMLElement,
): Promise<Record<"sources" | "files", Record<string, Uint8Array>>> {
  const members = await Promise.all(
    (element.getAttribute("files")?.match(/\S+/g) ?? []).map(fetchMember),
  );
  const data = members.filter(([name]) => isDataFile(name));
  return {
    sources: Object.fromEntries(members.filter(([name]) => !isDataFile(name))),
    files: Object.fromEntries(data.map(([name, bytes]) => [memberName(name), bytes])),
  };
}
