// <greenbar-screen>: a 5250 display. It runs the program that `src` names, or else shows the screens
// that the page gives to its `show`.
import { memberName } from "../../sdk/compiler/library.ts";
import { h } from "../ui/dom.ts";
import { ScreenView } from "../ui/screen-view.ts";

async function application(element: HTMLElement, root: ShadowRoot, address: string): Promise<void> {
  const [{ fetchMember, fetchMembers }, { ProgramRun }, { pooledSystem }, { workers }] =
    await Promise.all([
      import("./members.ts"),
      import("../ui/program-run.ts"),
      import("../../sdk/offload/programs.ts"),
      import("./workers.ts"),
    ]);
  const [[path, bytes], { sources, files }] = await Promise.all([
    fetchMember(address),
    fetchMembers(element),
  ]);
  const system = pooledSystem(workers, { sources: { ...sources, [path]: bytes }, files });
  const run = new ProgramRun(() => ({
    system,
    name: memberName(path),
    parameters: element.getAttribute("parameters") ?? "",
  }));
  const controls = h("div", { class: "pane-head foot" }, run.runButton, run.stopButton, run.status);
  root.append(h("div", { class: "pane example" }, run.element, controls));
  await run.run();
}

export async function mount(
  element: HTMLElement,
  root: ShadowRoot,
): Promise<ScreenView | undefined> {
  const address = element.getAttribute("src");
  if (address) return void (await application(element, root, address));
  const view = new ScreenView();
  root.append(view.element);
  return view;
}
