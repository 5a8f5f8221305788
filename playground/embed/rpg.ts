// <greenbar-rpg>: a program that the reader can edit and run.
import { savedText } from "../../sdk/ccsid/saved-text.ts";
import { memberName } from "../../sdk/compiler/library.ts";
import { pooledSystem } from "../../sdk/offload/programs.ts";
import { field, spacer, textInput } from "../ui/controls.ts";
import { h } from "../ui/dom.ts";
import { Editor } from "../ui/editor.ts";
import { languageOf } from "../ui/languages.ts";
import { ProgramRun } from "../ui/program-run.ts";
import { afterPause, refresher } from "../ui/refresh.ts";
import { fetchMember, fetchMembers } from "./members.ts";
import { workers } from "./workers.ts";

const LINE_HEIGHT = 20;
const LINES = { least: 4, most: 30 };

/** Free form loses the indentation of the HTML around it. In fixed form, columns count. */
function ownSource(element: HTMLElement): string {
  const text = (element.querySelector("script, pre") ?? element).textContent
    .replace(/^\s*\n/, "")
    .trimEnd();
  const indent = /^([ \t]*)\*\*free/i.exec(text)?.[1] ?? "";
  return text.replace(new RegExp(`^${indent}`, "gm"), "");
}

async function programOf(element: HTMLElement): Promise<[path: string, text: string]> {
  const address = element.getAttribute("src");
  if (!address) return ["example.rpgle", ownSource(element)];
  const [name, bytes] = await fetchMember(address);
  return [name, savedText(bytes)];
}

export async function mount(element: HTMLElement, root: ShadowRoot): Promise<void> {
  const [[path, text], { sources: others, files }] = await Promise.all([
    programOf(element),
    fetchMembers(element),
  ]);
  const sources = () => ({ ...others, [path]: editor.text });
  const parameters = textInput(element.getAttribute("parameters") ?? "");
  const run = new ProgramRun(() => ({
    system: pooledSystem(workers, { sources: sources(), files }),
    name: memberName(path),
    parameters: parameters.value,
  }));
  const check = refresher(
    () => workers.run("checkSources", { sources: sources(), files: [path] }),
    ([{ diagnostics }]) => editor.mark(diagnostics.filter(({ file }) => file === path)),
    // Run reports whatever keeps the compiler from working.
    () => {},
  );
  const editor: Editor = new Editor({
    label: "RPG source",
    onChange: afterPause(check),
    onRun: () => run.run(),
  });
  const lines = Math.min(Math.max(text.split("\n").length + 1, LINES.least), LINES.most);
  const controls = [
    run.runButton,
    run.stopButton,
    element.hasAttribute("parameters") && field("Parameters", parameters),
    spacer(),
    run.status,
  ];
  editor.element.style.height = `${(lines + (/^\*\*free/i.test(text) ? 0 : 3)) * LINE_HEIGHT}px`;
  editor.open(text, languageOf(path));
  root.append(
    h(
      "div",
      { class: "pane example" },
      editor.element,
      h("div", { class: "pane-head foot" }, controls),
      run.element,
    ),
  );
  run.reset("Press Run.\n");
  if (element.hasAttribute("autorun")) await run.run();
}
