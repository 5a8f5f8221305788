// An editor over a fixed set of members. Each keeps its edits while another is shown.
import type { EditorState } from "@codemirror/state";
import { select } from "./controls.ts";
import { Editor } from "./editor.ts";
import { languageOf } from "./languages.ts";

export class ExampleEditor {
  readonly editor: Editor;
  readonly chooser: HTMLSelectElement;
  /** As they have been edited. */
  readonly sources: Record<string, string>;
  readonly #states = new Map<string, EditorState>();
  #path = "";

  /** `files` is what `import.meta.glob` gives. Only the last part of each path is kept. */
  constructor(files: Record<string, string>, first: string, onRun: () => unknown) {
    this.sources = Object.fromEntries(
      Object.entries(files).map(([path, text]) => [path.replace(/^.*\//, ""), text]),
    );
    const onChange = (text: string): void => {
      this.sources[this.#path] = text;
    };
    this.editor = new Editor({ label: "Source", onChange, onRun });
    this.chooser = select(Object.keys(this.sources), () => this.show(this.chooser.value));
    this.chooser.ariaLabel = "Member";
    this.show(first);
  }

  get path(): string {
    return this.#path;
  }

  show(path: string, line?: number): void {
    if (!Object.hasOwn(this.sources, path)) return;
    this.#states.set(this.#path, this.editor.state);
    [this.#path, this.chooser.value] = [path, path];
    const state = this.#states.get(path);
    if (state) this.editor.state = state;
    else this.editor.open(this.sources[path], languageOf(path));
    if (line) this.editor.goTo(line);
  }
}
