// A line printer's paper, and the cards that are punched beside it.
import { concatenate } from "../../../sdk/core/bytes.ts";
import { button, spacer } from "../../ui/controls.ts";
import { h } from "../../ui/dom.ts";
import { download } from "../../ui/files.ts";
import { Terminal } from "../../ui/terminal.ts";

/** Characters or bytes that are kept for a download. */
const MOST_KEPT = 64 << 20;

/** What is printed over a line fills its blanks. */
function overprinted(line: string): string {
  const [first, ...later] = line.split("\r");
  const merge = (under: string, over: string): string =>
    [...under.padEnd(over.length)]
      .map((mark, at) => (mark === " " ? (over[at] ?? mark) : mark))
      .join("");
  return later.reduce(merge, first);
}

export class Printer {
  readonly #paper = new Terminal("Printer", "paper");
  readonly #status = h("span", { class: "status" });
  readonly #saveListing = button("Save the listing", () =>
    download("listing.txt", this.#printed.join("")),
  );
  readonly #saveCards = button("Save the punched cards", () =>
    download("punched.deck", concatenate(this.#cards)),
  );
  readonly element = h(
    "div",
    { class: "panel" },
    this.#paper.element,
    h(
      "div",
      { class: "pane-head foot" },
      this.#status,
      spacer(),
      this.#saveCards,
      this.#saveListing,
    ),
  );
  #printed: string[] = [];
  #cards: Uint8Array[] = [];
  #size = 0;
  #line = "";

  clear(): void {
    [this.#printed, this.#cards, this.#size, this.#line] = [[], [], 0, ""];
    [this.#saveListing.disabled, this.#saveCards.hidden, this.#status.textContent] = [
      true,
      true,
      "Nothing has been printed.",
    ];
    this.#paper.clear();
  }

  print(text: string): void {
    const lines = (this.#line + text).replaceAll("\f", "\n\n").split("\n");
    this.#line = overprinted(lines.pop() ?? "") + (text.endsWith("\r") ? "\r" : "");
    this.#paper.write(lines.map((line) => `${overprinted(line)}\n`).join(""));
    this.#saveListing.disabled = false;
    if (this.#hasRoom(text.length)) this.#printed.push(text);
  }

  /** Shows a last line that no line end has followed. */
  flush(): void {
    if (this.#line) this.#paper.write(`${overprinted(this.#line)}\n`);
    this.#line = "";
  }

  punch(card: Uint8Array): void {
    this.#saveCards.hidden = false;
    if (this.#hasRoom(card.length)) this.#cards.push(card);
  }

  #hasRoom(size: number): boolean {
    this.#size += size;
    this.#status.textContent = "";
    if (this.#size > MOST_KEPT) this.#status.textContent = "Only the first 64 MiB can be saved.";
    return this.#size <= MOST_KEPT;
  }
}
