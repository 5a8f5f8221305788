// <greenbar-document src="claim.afp" page="2">
import { fetchBytes } from "../ui/files.ts";
import { Viewer } from "../ui/viewer.ts";
import { workers } from "./workers.ts";

export async function mount(element: HTMLElement, root: ShadowRoot): Promise<void> {
  const viewer = new Viewer(workers);
  const open = async (): Promise<void> => {
    const address = element.getAttribute("src");
    if (!address) throw new Error("<greenbar-document> needs the attribute src.");
    const file = new Blob([await fetchBytes(address)]);
    if (address === element.getAttribute("src"))
      await viewer.open(file, Number(element.getAttribute("page")) || 1);
  };
  const show = (): Promise<void> => open().catch((error: unknown) => viewer.fail(error));
  root.append(viewer.element);
  new MutationObserver(show).observe(element, { attributeFilter: ["src", "page"] });
  await show();
}
