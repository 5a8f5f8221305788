// The messages that a run sent.
import { type LoggedMessage, ProgramError } from "../../../sdk/system/exception.ts";
import { pane, table } from "../../ui/controls.ts";
import { counted, fill, h } from "../../ui/dom.ts";
import type { Ending } from "../../ui/program-run.ts";

const MOST_SHOWN = 500;

export class JobLog {
  readonly #body = h("div", { class: "scroll", tabindex: 0 });
  readonly #count = h("span", { class: "status" });
  readonly element = pane("job-log", ["Job log", this.#count], this.#body);
  readonly #goTo: (member: string, line: number) => void;

  constructor(goTo: (member: string, line: number) => void) {
    this.#goTo = goTo;
  }

  show(ending?: Ending): void {
    const messages =
      ending?.result?.jobLog ?? (ending?.error instanceof ProgramError ? ending.error.jobLog : []);
    const rows = messages
      .slice(-MOST_SHOWN)
      .map((message) => [message.id, message.type, message.text, this.#place(message)]);
    const more = messages.length > MOST_SHOWN ? `; the last ${MOST_SHOWN} are shown` : "";
    this.#count.textContent =
      rows.length > 0 ? counted(messages.length, "message") + more : "No messages";
    fill(this.#body, rows.length > 0 && table(["Id", "Type", "Message", "From"], rows));
  }

  #place({ from: { program, module, statement } }: LoggedMessage): HTMLElement | string {
    if (statement === 0) return program;
    const onclick = (): void => this.#goTo(module || program, statement);
    return h(
      "button",
      { type: "button", class: "link", onclick },
      `${module || program}:${statement}`,
    );
  }
}
