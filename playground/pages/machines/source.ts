// The program in the editor: its examples, its listing and its errors. Edits are kept.
import { SourceError } from "../../../sdk/core/diagnostic.ts";
import type { Program } from "../../../sdk/machines/machine.ts";
import type { PooledMachine } from "../../../sdk/offload/machines.ts";
import { button, options, pane, select, spacer, Tabs } from "../../ui/controls.ts";
import { fill, h } from "../../ui/dom.ts";
import { Editor } from "../../ui/editor.ts";
import { Problems } from "../../ui/problems.ts";
import { afterPause } from "../../ui/refresh.ts";
import type { Shelf } from "../../ui/storage.ts";
import { examplesOf, type Kind } from "./catalog.ts";

export interface SourceHost {
  machine(): PooledMachine;
  run(): unknown;
  /** Another program has been chosen. */
  opened(): unknown;
}

export class Source {
  readonly element: HTMLElement;
  readonly #host: SourceHost;
  readonly #saved: Shelf<string>;
  readonly #editor: Editor;
  readonly #listing = h("pre", { class: "paper listing", tabindex: 0 });
  readonly #problems = new Problems(({ line, column }) => this.#editor.goTo(line, column));
  readonly #list = select([], () => {
    this.#open();
    this.#host.opened();
  });
  readonly #restore = button(
    "Undo my edits",
    () => this.#editor.replace(this.#examples[this.#list.value]),
    { class: "quiet" },
  );
  #folder = "";
  #examples: Record<string, string> = {};

  constructor(host: SourceHost, saved: Shelf<string>) {
    // Errors in the source are shown by `assemble` itself, and any other by the next run.
    const checkSoon = afterPause(() => this.assemble().catch(() => {}));
    const onChange = (text: string): void => {
      const isEdited = text !== this.#examples[this.#list.value];
      saved.put(this.#key, isEdited ? text : undefined);
      this.#showRestore();
      checkSoon();
    };
    this.#host = host;
    this.#saved = saved;
    this.#editor = new Editor({ label: "Assembler source", onChange, onRun: host.run });
    this.#list.ariaLabel = "Program";
    const tabs = new Tabs({ Source: this.#editor.element, Listing: this.#listing });
    this.element = pane(
      "source",
      [tabs.element, spacer(), this.#restore, this.#list],
      this.#editor.element,
      this.#listing,
      this.#problems.element,
    );
  }

  get text(): string {
    return this.#editor.text;
  }

  connect(kind: Kind): void {
    [this.#folder, this.#examples] = [kind.folder, examplesOf(kind)];
    this.#open(Object.keys(this.#examples)[0]);
  }

  /** Keeps a dropped source beside the examples. */
  add(name: string, text: string): void {
    this.#saved.put(`${this.#folder}/${name}`, text);
    this.#open(name);
  }

  async assemble(): Promise<Program> {
    const { text } = this;
    const show = (diagnostics: SourceError["diagnostics"], listing: string): void => {
      if (text !== this.text) return;
      this.#problems.show(diagnostics);
      this.#editor.mark(diagnostics);
      this.#listing.textContent = listing;
    };
    try {
      const program = await this.#host.machine().assemble(text);
      show([], program.listing);
      return program;
    } catch (error) {
      if (!(error instanceof SourceError)) throw error;
      show(error.diagnostics, error.message);
      throw new Error("The source has errors, which are listed under it.", { cause: error });
    }
  }

  get #key(): string {
    return `${this.#folder}/${this.#list.value}`;
  }

  #showRestore(): void {
    this.#restore.hidden = !(
      Object.hasOwn(this.#examples, this.#list.value) && this.#saved.all.has(this.#key)
    );
  }

  #open(name = this.#list.value): void {
    const prefix = `${this.#folder}/`;
    const own = [...this.#saved.all.keys()]
      .filter((key) => key.startsWith(prefix))
      .map((key) => key.slice(prefix.length));
    fill(this.#list, options([...new Set([...Object.keys(this.#examples), ...own])]));
    this.#list.value = name;
    this.#editor.open(this.#saved.all.get(this.#key) ?? this.#examples[name], "assembler");
    this.#showRestore();
  }
}
